-- Each way of calling scal.json. A job gets a scene, and returns a text that must equal TEXT.
local check = require "support.check"
local json = require "scal.json"
local scal = require "scal"
local texts = require "json.texts"

local jobs = {}

local ROW = '{"' .. check.LONG .. '":[[[[[[[[[1]]]]]]]]],"text":"' .. ("line\\n"):rep(700) .. '"}'
jobs.TEXT = "[" .. ROW .. "," .. ROW .. "," .. ROW .. ',"' .. check.LONG .. '"]'
local LINES = json.encode(json.decode(jobs.TEXT), { lines = true })

function jobs.scene(resource)
  local value = json.decode(jobs.TEXT, resource)
  return { resource = resource, value = value, table = scal.totable(value),
    text = resource:string(jobs.TEXT), lines = resource:string(LINES) }
end

local function written(value)
  local pieces = {}
  json.encode(value, { sort_keys = true, write = function(piece) pieces[#pieces + 1] = piece end })
  return table.concat(pieces)
end

local function looped(source, resource)
  local values = {}
  for number, value in json.lines(source, resource) do values[number] = value end
  return json.encode(values)
end

jobs.all = {
  function(s) return json.encode(json.decode(s.text, s.resource)) end,
  function(s) return json.encode(json.decode(texts.reader(jobs.TEXT, 3000), s.resource)) end,
  function(s)
    return json.encode(json.decode(texts.reader_of({ s.lines }), s.resource, { lines = true }))
  end,
  function(s) return looped(s.lines, s.resource) end,
  function(s) return looped(texts.reader(LINES, 3000), s.resource) end,
  function(s) return written(s.value) end,
  function(s) return written(s.table) end,
}

return jobs
