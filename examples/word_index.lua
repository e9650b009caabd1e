-- Indexes text files (word -> file -> line numbers) and prints the commonest words.
-- Usage: lua5.4 word_index.lua FILE...
local scal = require "scal"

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

---@param path string
---@return string? text
---@return string? problem
local function read(path)
  local file <close>, problem = io.open(path, "rb")
  if not file then return nil, problem end
  local text, reason = file:read("a")
  if not text then return nil, path .. ": " .. reason end
  if text:find("\0", 1, true) then return nil, path .. ": not UTF-8 or ASCII text" end
  return (text:gsub("^\239\187\191", ""):gsub("\r\n?", "\n")) -- no byte order mark, no CR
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

local ranking = pool:vector()
for word, files in pairs(index) do
  local count = 0
  for _, lines in pairs(files) do count = count + #lines end
  ranking:push({ word = word, count = count })
end
ranking:sort({ by = "count", descending = true })

print(("%d different words in %d files\n"):format(#index, files_read))
print(("%-16s %6s %6s  %s"):format("word", "count", "files", "first seen"))
for _, row in ipairs(ranking:slice(1, 10)) do
  local files = index[row.word]
  local path, lines = scal.first(files)
  print(("%-16s %6d %6d  %s:%d"):format(row.word, row.count, #files, path, lines[1]))
end
print("\n" .. scal.report())
os.exit(files_read == #arg, true)
