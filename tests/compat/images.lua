-- Usage: images.lua write|read DIRECTORY. The release writes an image of every kind, in every form
-- and at several sizes, with a text of its contents. Today's build must read the same from each.
local check = require "support.check"
local image = require "scal.image"
local scal = require "scal"
local specimens = require "support.specimens"

local action, directory = ...

-- An image holds no function, and so neither a callback nor the specimens' `run` field.
local function without_functions(value)
  if type(value) ~= "table" then return value end
  local copy = {}
  for key, element in pairs(value) do
    if type(element) ~= "function" then copy[key] = without_functions(element) end
  end
  return copy
end

local subjects = {}
local function add(name, make) table.insert(subjects, { name = name, make = make }) end

for _, specimen in ipairs(specimens.all) do
  -- Records have no order but that of their comparator.
  if specimen.name ~= "priority_queue of records" then
    for _, count in ipairs({ 0, 3, 300 }) do
      add(("%s, with %d"):format(specimen.name, count), function()
        local init = without_functions(specimen:init(count))
        if specimen.is_record then return scal.from(init) end
        return scal[specimen.kind](init, without_functions(specimen.options))
      end)
    end
  end
end
for type in ("i8 i16 i32 i64 u8 u16 u32 f32 f64"):gmatch("%S+") do
  add("vector of " .. type, function() return scal.vector({ 0, 1, 127 }, { type = type }) end)
end
for _, kind in ipairs({ "set", "multiset", "priority_queue" }) do
  add("descending " .. kind, function()
    return scal[kind](check.list(100), { compare = "descending" })
  end)
end
add("every type of value", function()
  return scal.from({ true, false, math.mininteger, -0.0, 1 / 0, "", "a\0b", { [0.5] = {} } })
end)

local function path_of(index, ending) return ("%s/%d.%s"):format(directory, index, ending) end

local function write(index, subject)
  local container = subject.make()
  assert(image.save(container, path_of(index, "scal")))
  local text <close> = assert(io.open(path_of(index, "txt"), "wb"))
  assert(text:write(check.picture(container)))
end

local function read(index)
  local text <close> = assert(io.open(path_of(index, "txt"), "rb"))
  local expected = text:read("a")
  assert(image.verify(path_of(index, "scal")))
  local opened <close> = assert(image.open(path_of(index, "scal")))
  assert(check.picture(opened) == expected, "its contents differ")
  assert(check.picture(scal.copy(opened)) == expected, "its copy differs")
  -- A walk does not use the index that a lookup does.
  for key in pairs(opened) do assert(scal.get(opened, key) ~= nil, "a key is not found") end
end

for index, subject in ipairs(subjects) do
  if action == "write" then
    write(index, subject)
  else
    local succeeded, failure = pcall(read, index)
    print(("%s %d - an old image opens whole: %s"):format(succeeded and "ok" or "not ok", index,
      subject.name))
    if not succeeded then print("# " .. failure) end
  end
end
print("1.." .. #subjects)
