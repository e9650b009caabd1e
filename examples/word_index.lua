-- Indexes text files (word -> file -> line numbers) and prints the commonest words.
-- A word is a run of letters, three bytes or longer. Words are compared as bytes, ignoring the case
-- of A to Z.
-- Usage: lua5.4 word_index.lua FILE...
local scal = require "scal"

if #arg == 0 then
  io.stderr:write("usage: word_index.lua FILE...\n")
  os.exit(false, true)
end

local pool <close> = scal.pool({ name = "index" })
local index = pool:map() -- sorted by word; everything stored in it lives in the pool too

---Adds the words of one file to the index.
---@param path string
---@param text string
local function add_file(path, text)
  local scratch <close> = scal.arena({ name = "file" }) -- freed all at once, on return
  local lines_of = scratch:unordered_map()
  local number = 1
  for gap, word in text:gmatch("([^%a\128-\255]*)([%a\128-\255]*)") do
    number = number + select(2, gap:gsub("\n", ""))
    if #word > 2 then scal.push(scal.emplace(lines_of, word:lower(), {}), number) end
  end
  for word, lines in pairs(lines_of) do
    scal.emplace(index, word, {})[path] = lines -- a copy in the pool: it outlives the arena
  end
end

---A rough test that needs no Unicode tables: Latin-1's signs, punctuation, symbols and emoji.
---@param code integer beyond ASCII
---@return boolean
local function is_sign(code)
  return code < 0xC0 or (code >= 0x2000 and code < 0x3040) or code >= 0xD800
end

---@param path string
---@return string? text in UTF-8, with "\n" for line ends and spaces for signs beyond ASCII
---@return string? problem
local function read(path)
  local file <close>, problem = io.open(path, "rb")
  if not file then return nil, problem end
  local text, reason = file:read("a")
  if not text then return nil, path .. ": " .. reason end
  local utf16 = ({ ["\255\254"] = "<I2", ["\254\255"] = ">I2" })[text:sub(1, 2)]
  if utf16 then
    text = text:gsub("..", function(unit) return utf8.char((string.unpack(utf16, unit))) end)
  end
  text = text:gsub("\r\n?", "\n"):gsub("\27%[[%d;]*m", "") -- the second: a log's colour codes
  local bad_byte = select(2, utf8.len(text, 1, -1, true)) or text:find("\0", 1, true)
  if bad_byte then
    local _, breaks = text:sub(1, bad_byte):gsub("\n", "")
    return nil, ("%s:%d: not text in ASCII, UTF-8 or UTF-16"):format(path, breaks + 1)
  end
  return (text:gsub("[\194-\255][\128-\191]*", function(character)
    return is_sign(utf8.codepoint(character, 1, 1, true)) and " "
  end))
end

local files_read = 0
for _, path in ipairs(arg) do
  local text, problem = read(path)
  if text then
    add_file(path, text)
    files_read = files_read + 1
  else
    io.stderr:write("cannot read ", problem, "\n")
  end
end
if files_read == 0 then os.exit(false, true) end

local ranking = pool:vector()
for word, files in pairs(index) do
  local count = 0
  for _, lines in pairs(files) do count = count + #lines end
  ranking:push({ word = word, count = count })
end
ranking:sort({ by = "count", descending = true })

print(("files: %d, different words: %d\n"):format(files_read, #index))
print(("%-16s %6s %6s  %s"):format("word", "count", "files", "first seen"))
for _, row in ipairs(ranking:slice(1, 10)) do
  local files = index[row.word]
  local path, lines = scal.first(files)
  local padding = (" "):rep(16 - utf8.len(row.word))
  print(("%s%s %6d %6d  %s:%d"):format(row.word, padding, row.count, #files, path, lines[1]))
end
print("\n" .. scal.report())
os.exit(files_read == #arg, true)
