-- Real files, decoded and encoded, against lua-cjson. Each side pays for freeing what it decoded.
local cjson = require "cjson"
local json = require "scal.json"
local kit = require "kit"
local scal = require "scal"

local FASTJSON = "/usr/share/gocode/src/github.com/valyala/fastjson/testdata/"
local FILES = { FASTJSON .. "twitter.json", FASTJSON .. "citm_catalog.json",
  FASTJSON .. "canada.json", "/usr/share/iso-codes/json/iso_639-3.json" }

-- Each makes the two jobs for a text.
local function decoding(text)
  return function()
    local arena <close> = scal.arena()
    json.decode(text, arena)
  end, function() cjson.decode(text) end
end

local function decoding_on_heap(text)
  return function() scal.close(json.decode(text)) end, function() cjson.decode(text) end
end

local function encoding(text)
  local containers, tables = json.decode(text, scal.arena()), cjson.decode(text)
  return function() json.encode(containers) end, function() cjson.encode(tables) end
end

local function encoding_tables(text)
  local tables = cjson.decode(text)
  return function() json.encode(tables) end, function() cjson.encode(tables) end
end

local function row(path, work, target, jobs)
  return {
    name = path:match("[^/]*$") .. ": " .. work, peer = "lua-cjson", unit = "ms", target = target,
    both = function(size)
      local file <close> = assert(io.open(path))
      local ours, theirs = jobs(file:read("a"))
      -- Enough in a row for the collector to do its share.
      local repeats = math.min(size // 200000 + 1, 5)
      local function repeated(job)
        return function()
          for _ = 1, repeats do job() end
        end
      end
      return kit.best_times(repeats * 1e6, repeated(ours), repeated(theirs))
    end,
  }
end

local rows = {}
for _, path in ipairs(FILES) do
  table.insert(rows, row(path, "decoding", 4, decoding))
  table.insert(rows, row(path, "encoding", 3, encoding))
end
table.insert(rows, row(FILES[1], "decoding on the heap", nil, decoding_on_heap))
table.insert(rows, row(FILES[1], "encoding tables", nil, encoding_tables))
return rows
