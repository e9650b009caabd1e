-- Checks in plain Lua, for specs and for the trials that run without busted.
local scal = require "scal"

local check = {}

check.TAGS = { "bad argument", "out of range", "no memory", "released", "modified", "too deep",
  "read-only", "corrupt", "malformed" }

-- Longer than any string that fits inside an element.
check.LONG = ("long text "):rep(6)

check.SEED = tonumber(os.getenv("SCAL_SEED")) or 1

-- Whether run.lua has made the collector eager.
check.is_eager = os.getenv("SCAL_COLLECTOR") ~= nil

-- A count of repetitions, cut down for the eager collector: there each one costs far more.
function check.scaled(count) return check.is_eager and math.max(count // 20, 1) or count end

function check.is_container(value) return getmetatable(value) == "scal.container" end

-- The tag of one of scal's errors, which must start with a position; nil for any other error.
function check.tag_of(failure)
  local tag = type(failure) == "string" and failure:match("^[^\n]-%.lua:%d+: scal: ([%a -]+): .")
  for _, known in ipairs(check.TAGS) do
    if tag == known then return tag end
  end
end

-- Fails unless the call raises `expected`: a tag, or "tag: words" for words among the cause's.
function check.raises(expected, fn, ...)
  local succeeded, failure = pcall(fn, ...)
  local tag, words = expected:match("^([^:]*):? ?(.*)$")
  if succeeded or check.tag_of(failure) ~= tag or not failure:find(words, 1, true) then
    error(("expected '%s', got %s"):format(expected, succeeded and "no error" or failure), 2)
  end
end

-- All that a script can read from a value, as text: kinds, order and number subtypes too.
function check.picture(value)
  if not check.is_container(value) then
    local is_plain = type(value) == "string" or type(value) == "number" or type(value) == "boolean"
    return (is_plain and "%q" or "%p"):format(value)
  end
  local parts = {}
  for key, element in pairs(value) do
    parts[#parts + 1] = check.picture(key) .. "=" .. check.picture(element)
  end
  assert(#parts == #value, "a walk disagrees with the length")
  return scal.kind(value) .. "{" .. table.concat(parts, ",") .. "}"
end

-- Fails unless the call raises `expected` and leaves `container` as it was.
function check.refuses(container, expected, fn, ...)
  local before = check.picture(container)
  local succeeded, failure = pcall(check.raises, expected, fn, ...)
  if not succeeded then error(failure, 2) end
  if check.picture(container) ~= before then error("the error changed the container", 2) end
end

-- What a loop gives, as a list of {key, value}.
function check.entries(...)
  local entries = {}
  for key, value in ... do entries[#entries + 1] = { key, value } end
  return entries
end

-- {make(1), ..., make(count)}; by default the numbers themselves.
function check.list(count, make)
  local list = {}
  for index = 1, count do
    if make then list[index] = make(index) else list[index] = index end
  end
  return list
end

function check.set(words)
  local set = {}
  for word in words:gmatch("%S+") do set[word] = true end
  return set
end

-- One collection runs the finalizers, and the next frees what they let go.
function check.collect()
  collectgarbage()
  collectgarbage()
end

-- Makes the collector stand still until the result is closed.
function check.stop_collector()
  collectgarbage("stop")
  return setmetatable({}, { __close = function() collectgarbage("restart") end })
end

-- Fails unless all of a tracker's memory has come back, undamaged.
function check.is_clean(tracker)
  for fault, count in pairs(tracker:faults()) do
    if count ~= 0 then error(("%s has %d %s"):format(tracker, count, fault), 2) end
  end
end

return check
