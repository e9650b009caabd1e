local files = require "docs.files"
local markdown = require "docs.markdown"
local new_problems = require "docs.problems"

local function resolve(page, path)
  if path == "" then return page.path end
  local steps = {}
  for step in (page.path:gsub("[^/]*$", "") .. path):gmatch("[^/]+") do
    if step == ".." and #steps == 0 then return nil end
    if step == ".." then steps[#steps] = nil elseif step ~= "." then steps[#steps + 1] = step end
  end
  return table.concat(steps, "/")
end

local function check(pages)
  local problems, anchors, is_linked = new_problems(), {}, { ["README.md"] = true }
  for _, page in ipairs(pages) do anchors[page.path] = page.anchors end
  for _, page in ipairs(pages) do
    for _, link in ipairs(page.links) do
      local relative, anchor = link:match("^([^#:]*)#?([^:]*)$")
      local path = relative and resolve(page, relative)
      if relative and not (path and (anchors[path] or files.exists(path))) then
        problems:add("%s: %s leads to no file", page.path, link)
      elseif path and anchor ~= "" and not (anchors[path] or {})[anchor] then
        problems:add("%s: %s leads to no heading", page.path, link)
      elseif path and page.path == "README.md" then
        is_linked[path] = true
      end
    end
  end
  for _, page in ipairs(pages) do
    if not is_linked[page.path] then problems:add("README.md: no link to %s", page.path) end
  end
  return problems:text()
end

describe("links", function()
  it("all lead somewhere, and from the README to each page", function()
    assert.equal("", check(markdown.manual()))
  end)

  local function check_page(text, readme)
    return check({ markdown.parse("README.md", readme or "# Top\n[a](docs/a.md)"),
      markdown.parse("docs/a.md", text) })
  end

  it("may lead to headings, files, folders and other sites", function()
    assert.equal("", check_page("## A `b_c`, d\n## E\n## E\n[1](#a-b_c-d) [2](a.md#e-1) " ..
      "[3](../README.md#top) [4](../dev) [5](../core/) [6](https://example.org) `t[7](x)`"))
  end)

  it("fail for a missing file", function()
    for _, text in ipairs({ "[two\nlines](dev)", "![picture](dev)", "[label]: dev" }) do
      assert.equal("docs/a.md: dev leads to no file", check_page(text))
    end
    assert.equal("docs/a.md: ../../dev leads to no file", check_page("[outside](../../dev)"))
  end)

  it("fail for a missing heading", function()
    assert.equal("docs/a.md: #top leads to no heading", check_page("```sh\n# Top\n```\n[x](#top)"))
  end)

  it("fail for a page that the README leaves out", function()
    assert.equal("README.md: no link to docs/a.md", check_page("[itself](a.md)", ""))
  end)
end)
