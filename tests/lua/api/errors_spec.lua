local check = require "support.check"
local operations = require "support.operations"
local scal = require "scal"
local specimens = require "support.specimens"

local function failure_of(source, ...)
  return select(2, pcall(assert(load(source, "@game.lua")), ...))
end

describe("an error", function()
  it("is the script's position, scal, a tag and the cause", function()
    local frame = scal.arena({ name = "frame" })
    local sparks = frame:vector()
    frame:reset()
    assert.equal(
      'game.lua:41: scal: released: this vector was in arena "frame", which has been reset',
      failure_of(("\n"):rep(40) .. "return (...)[1]", sparks))
  end)

  it("has the script's position when a C function is in between", function()
    assert.matches("^game.lua:2: scal: bad argument: ",
      failure_of("\ntable.insert(..., 'text')", scal.bitvector()))
  end)

  it("has none where no script is running", function()
    assert.matches("^scal: bad argument: ", select(2, coroutine.resume(coroutine.create(scal.pop))))
  end)

  it("names what it got in place of a container", function()
    local list = scal.list()
    for words, value in pairs({ ["a boolean"] = true, ["a number"] = 1, ["a string"] = "",
      ["a table"] = {}, ["a function"] = print, ["a coroutine"] = coroutine.running(),
      ["a userdata"] = io.stdout, ["a light userdata"] = scal.null, ["a resource"] = scal.heap,
      ["an allocator"] = scal.scoped(scal.heap), ["a cursor"] = list:cursor(),
      ["a scal.give(...)"] = scal.give(list), ["a scal.ref(...)"] = scal.ref({}) }) do
      check.raises("bad argument: push needs a container, got " .. words, scal.push, value, 1)
    end
    check.raises("bad argument: push needs a container, got nil", scal.push)
  end)

  it("names the kind of a container that is out of place", function()
    for kind, words in pairs({ list = "a list", unordered_set = "an unordered_set",
      string = "a string container" }) do
      check.raises("bad argument: ref needs a table, got " .. words, scal.ref, scal[kind]())
    end
  end)

  it("explains a dot for a colon, a colon for a dot, and missing braces", function()
    check.raises("bad argument: vector needs an allocator or a resource, got a table",
      scal.heap.vector, { 1 })
    check.raises("bad argument: write a dot", scal.arena, scal)
    check.raises("bad argument: as in pair{a, b}", scal.pair, 1, 2)
    check.raises("bad argument: a table of options, got a string", scal.set, { 1 }, "descending")
  end)

  it("refuses a second value where only one would be stored", function()
    local list, set = scal.list(), scal.set()
    local cursor = list:cursor()
    check.refuses(list, "bad argument: push takes one value, got 3", scal.push, list, 1, 2, 3)
    check.refuses(list, "bad argument: takes one value", scal.push_front, list, 1, 2)
    check.refuses(list, "bad argument: takes one value", cursor.insert, cursor, 1, 2)
    check.refuses(set, "bad argument: takes one value", scal.add, set, 1, 2)
  end)
end)

describe("an operation that a kind lacks is named with the kind, and changes nothing", function()
  local NAMES = check.set([[splice cursor append format sub push_front pop_front push pop peek
    insert remove resize reserve fill slice reverse sort put emplace increment has erase first last
    lower_bound upper_bound range rank nth add union intersection difference]])
  local ARGUMENTS = { splice = { scal.list() }, format = { "text" }, sort = {}, union = { {} },
    intersection = { {} }, difference = { {} }, push = { 1 }, push_front = { 1 }, add = { 1 } }

  for _, specimen in ipairs(specimens.plain) do
    it("on a " .. specimen.kind, function()
      local container, offered = specimen:make(scal.heap), {}
      for _, operation in ipairs(operations.all) do
        offered[operation.uses] = offered[operation.uses] or operation.kinds[specimen.kind]
      end
      for name in pairs(NAMES) do
        if not offered[name] then
          for _, words in ipairs({ name, specimen.kind }) do
            check.refuses(container, "bad argument: " .. words, scal[name], container,
              table.unpack(ARGUMENTS[name] or { 1, 1 }))
          end
        end
      end
    end)
  end
end)

describe("a wrong option is named", function()
  it("if no kind has it", function()
    for _, kind in ipairs(specimens.KINDS) do
      check.raises(("bad argument: %s has no option 'typo'"):format(kind), scal[kind], nil,
        { typo = 1 })
    end
  end)

  it("if this kind lacks it", function()
    local OWNERS = {
      type = { "i8", "vector" },
      over = { "deque", "stack queue priority_queue" },
      compare = { "descending", "map multimap set multiset priority_queue" },
      hash = { print, "unordered_map unordered_multimap unordered_set unordered_multiset" },
    }
    for option, owner in pairs(OWNERS) do
      for _, kind in ipairs(specimens.KINDS) do
        if check.set(owner[2])[kind] then
          assert.equal(kind, scal.kind(scal[kind](nil, { [option] = owner[1] })))
        else
          check.raises(("bad argument: %s has no option '%s'"):format(kind, option), scal[kind],
            nil, { [option] = owner[1] })
        end
      end
    end
  end)

  it("if its value is wrong", function()
    for words, case in pairs({
      ['not "u64"'] = { "vector", { type = "u64" } },
      ["a string as 'type'"] = { "vector", { type = 8 } },
      ['not "heap"'] = { "stack", { over = "heap" } },
      ["a queue cannot be over a vector"] = { "queue", { over = "vector" } },
      ["cannot be over a list"] = { "priority_queue", { over = "list" } },
      ["'compare', got \"ascending\""] = { "set", { compare = "ascending" } },
      ["'compare', got a table"] = { "set", { compare = {} } },
      ["a function as 'hash'"] = { "unordered_set", { hash = "fnv" } },
      ["a function as 'equal'"] = { "unordered_set", { hash = print, equal = true } },
      ["'equal' needs a 'hash'"] = { "unordered_set", { equal = rawequal } },
    }) do
      check.raises("bad argument: " .. words, scal[case[1]], nil, case[2])
    end
  end)
end)

describe("a wrong index is named, and changes nothing,", function()
  for _, kind in ipairs({ "vector", "deque", "list", "bitvector", "string" }) do
    it("in a " .. kind, function()
      local specimen = specimens.named[kind]
      local c, value = specimen:make(scal.heap, 3), specimen.value(1)
      for _, index in ipairs({ 0, -1, 5, math.maxinteger, math.mininteger }) do
        local expected = "out of range: position " .. index
        check.refuses(c, expected, function() c[index] = value end)
        check.refuses(c, expected, scal.insert, c, index, value)
        check.refuses(c, expected, scal.remove, c, index)
      end
      check.refuses(c, "bad argument: an integer as the index, got a string", scal.remove, c, "1")
      check.refuses(c, "bad argument: no integer value", scal.insert, c, 1.5, value)
    end)
  end
end)
