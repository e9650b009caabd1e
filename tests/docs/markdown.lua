-- Reads as much Markdown as the manual uses.
local files = require "docs.files"

local markdown = {}

-- The anchor that GitHub gives a heading.
local function add_anchor(anchors, heading)
  local words = heading:gsub("%[(.-)%]%b()", "%1"):lower():gsub("[^%w_%- \128-\255]", "")
  local name = words:gsub(" ", "-")
  local anchor, repeats = name, 0
  while anchors[anchor] do
    repeats = repeats + 1
    anchor = name .. "-" .. repeats
  end
  anchors[anchor] = true
end

local function read_prose(page, prose)
  local outside_spans = prose:gsub("(`+)(.-)%1", function(_, span)
    table.insert(page.spans, span)
    return "code"
  end)
  for _, pattern in ipairs({ "%]%(([^)%s]+)", "\n%[[^]\n]+%]: *(%S+)", '<img [^>]*src="(.-)"' }) do
    for target in outside_spans:gmatch(pattern) do table.insert(page.links, target) end
  end
end

-- Returns the page's `blocks` of { place, language, text }, and from the rest of it its code
-- `spans`, the targets of its `links`, and its set of `anchors`.
function markdown.parse(path, text)
  local page = { path = path, blocks = {}, spans = {}, links = {}, anchors = {} }
  local prose, number, block = { "" }, 0, nil
  for line in (text .. "\n"):gmatch("(.-)\n") do
    number = number + 1
    local indent, fence, language = line:match("^( *)([`~][`~][`~]+) *(.*)")
    if block and fence == block.fence then
      block = nil
    elseif block then
      block.text = block.text .. line:sub(block.indent + 1) .. "\n"
    elseif fence then
      block = { place = path .. ":" .. number, language = language, text = "", fence = fence,
        indent = #indent }
      table.insert(page.blocks, block)
    else
      local heading = line:match("^#+ +(.-) *$")
      if heading then add_anchor(page.anchors, heading) end
      prose[#prose + 1] = line
    end
  end
  if block then error(block.place .. ": this block is never closed", 0) end
  read_prose(page, table.concat(prose, "\n"))
  return page
end

-- The README and all of docs/.
function markdown.manual()
  local pages = {}
  for index, file in ipairs(files.find({ "README.md", "docs" }, "%.md$")) do
    pages[index] = markdown.parse(file.path, file.text)
  end
  return pages
end

-- The code spans of all `pages` as one text, each between two line ends.
function markdown.spans_of(pages)
  local texts = {}
  for index, page in ipairs(pages) do texts[index] = table.concat(page.spans, "\n") end
  return "\n" .. table.concat(texts, "\n") .. "\n"
end

return markdown
