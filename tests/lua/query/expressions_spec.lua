local check = require "support.check"
local image = require "scal.image"
local query = require "scal.query"
local reference = require "query.reference"
local scal = require "scal"

local picture, raises = check.picture, check.raises

local function value_of(text, element, with)
  return query.map(scal.vector({ element or 0 }), text, { with = with })[1]
end

-- The sign of a NaN depends on the order in which a compiler puts two operands.
local function unsigned_nan(value) return (picture(value):gsub("%-nan", "nan")) end

describe("a random expression", function()
  local function compare(source, rows, ours, theirs)
    local model, with = reference.load(theirs), {}
    for name, value in pairs(reference.WITH) do with[name] = value end
    local sound, expected, first_failure = {}, {}, nil
    for key, row in ipairs(rows) do
      local succeeded, value = model(row, key, with)
      sound[key], first_failure = succeeded, first_failure or not succeeded and key
      if succeeded then table.insert(expected, value == nil and "nil!" or value) end
    end
    local text = ("(%s) == nil and 'nil!' or (%s)"):format(ours, ours)
    if first_failure then
      raises(("bad argument: element %d:"):format(first_failure), query.map, source, text,
        { with = with })
    end
    with.sound = sound
    local actual = query.map(source, text,
      { with = with, where = first_failure and "$sound[@key]" or nil })
    assert(#actual == #expected, "the length differs")
    for index, value in ipairs(expected) do
      local ours_value = actual[index]
      if ours_value ~= value or math.type(ours_value) ~= math.type(value) or value == 0 then
        assert(unsigned_nan(ours_value) == unsigned_nan(value),
          ("value %d is %s, not %s"):format(index, picture(ours_value), picture(value)))
      end
    end
    return #expected
  end

  local function try(count, size, make_source)
    math.randomseed(check.SEED, size)
    local arena <close> = scal.arena()
    local vector = arena:vector(check.list(size, reference.row))
    local rows, source, values = check.list(size, function(i) return vector[i] end),
      make_source(vector), 0
    for round = 1, check.scaled(count) do
      local ours, theirs = reference.expression(1 + round % 4, round % 3 * 0.3)
      local agrees, result = pcall(compare, source, rows, ours, theirs)
      assert(agrees, ours .. "\n" .. tostring(result))
      values = values + result
    end
    assert.is_true(values > check.scaled(count) * size / 5)
  end

  local function itself(vector) return vector end

  it("gives what Lua gives, for one element", function() try(2000, 1, itself) end)
  it("gives what Lua gives, for a few", function() try(3000, 12, itself) end)
  it("gives what Lua gives, over several strips", function() try(400, 530, itself) end)

  it("gives the same for the values of a map, and in an image", function()
    try(300, 20, scal.map)
    try(300, 21, function(vector) return image.load(image.dump(vector)) end)
  end)

  it("gives the same for records that were built field by field, and for hash tables", function()
    for _, allocator in ipairs({ scal.heap, scal.scoped(scal.pool(), scal.pool(), scal.pool()) }) do
      try(200, 22, function(vector)
        local copy = allocator:vector()
        for index, row in ipairs(vector) do
          copy:push({})
          for name, value in pairs(row) do copy[index][name] = value end
        end
        return copy
      end)
    end
  end)

  it("gives the same for columns", function()
    try(500, 270, function(vector)
      local types, columns = { i = "i8", j = "u16", f = "f32", g = "f64", wide = "i64",
        odd = "f64" }, {}
      for _, row in ipairs(vector) do row.o, row.user = row.o or scal.null, row.user or false end
      for name in pairs(vector[1]) do
        columns[name] = query.map(vector, name, { type = types[name] })
      end
      return columns
    end)
  end)
end)

describe("a literal", function()
  it("is read as Lua reads it", function()
    for _, text in ipairs({ "3", "3.", ".5", "3.25e-2", "1E+2", "0xff", "0XA.8p1", "0x.1P-4",
      "0x1e",
      "9223372036854775807", "9223372036854775808", "0xffffffffffffffffff", "1e999999999999",
      "4.9e-324", "0.1", "123456789012345678901234567890.5", "-9223372036854775808", "2^-1", "-2^2",
      [["a\a\b\f\n\r\t\v\\\"\'"]], [['\65\0661\x41\0']], "'a\\z \n b'", "'a\\\r\nb'", '"é"',
      [["\u{41}\u{7ff}\u{800}\u{FFFF}\u{10000}\u{3FFFFFF}\u{7FFFFFFF}"]], "[[\na\r\nb]]",
      "[==[a]]b]=]c]==]", "1 --2", "1 --[[ - 5 ]] + 2", "1 -- a\n + 2", "1 .. 2.0", "true" }) do
      assert.equal(picture(load("return " .. text)()), picture(value_of(text)), text)
    end
  end)

  it("is refused where Lua refuses it", function()
    for _, text in ipairs({ "1e", "1e+", "0x", "1..2", "3x", "0x1p", "1.2.3", "'a", "'a\nb'",
      "'\\q'",
      "'\\256'", "'\\x4'", "'\\u41'", "'\\u{}'", "'\\u{80000000}'", "'\\u{41'", "'\\", "[[a",
        "[=[a]]",
      "1 --[[ a" }) do
      assert.is_nil(load("return " .. text), text)
      raises("bad argument: column", value_of, text)
    end
  end)
end)

it("the string functions read a scal string, in an image too", function()
  local rows = scal.vector({ { s = scal.string("Ab" .. check.LONG), empty = scal.string() } })
  for _, source in ipairs({ rows, image.load(image.dump(rows)) }) do
    assert.equal(1, query.count(source, "contains(s, 'Ab') and not contains(s, 'AB')"))
    assert.equal(1, query.count(source, "starts_with(s, empty) and contains('x' .. s, s)"))
    assert.equal("ab1", query.map(source, "lower(sub(s, 1, 2)) .. empty .. 1")[1])
  end
end)

describe("a name", function()
  it("is a field, even if a function or a statement has it too", function()
    local row = { type = 1, max = 2, count = 3, ["end"] = 4, key = 5, a = { null = 6 },
      ["o n"] = 7 }
    assert.equal("1234567", value_of("type .. max .. count .. end .. key .. a.null .. @['o n']",
      row))
    assert.equal(6, value_of("@.key + @key", row))
    assert.equal(7, value_of("@and 7", row))
  end)

  it("is found in each of many shapes", function()
    local rows = scal.vector()
    for index = 1, check.scaled(5000) do
      rows:push({ ["a" .. index % 70] = 1, ["b" .. index % 71] = 1, x = index })
    end
    assert.equal(#rows, query.count(rows, "x == @key"))
    assert.equal(#rows, query.update(rows, "x = -x"))
    assert.equal(#rows, query.count(rows, "x == -@key"))
  end)

  it("has a type", function()
    local values = scal.vector({ print, coroutine.create(print), io.stdout, scal.ref({}), scal.null,
      scal.set(), scal.string("a"), debug.upvalueid(value_of, 1) })
    assert.same({ "function", "thread", "userdata", "table", "null", "set", "string", "userdata" },
      scal.totable(query.map(values, "type(@)")))
    assert.equal(1, query.count(values, "@ == $f", { with = { f = print } }))
  end)
end)

describe("a $name", function()
  it("may be a table, and is never read as text", function()
    assert.equal(2, value_of("$t[@].x", "a", { t = { a = { x = 2 } }, [1] = "unused" }))
    assert.equal("1 + 1", value_of("$t", 0, { t = "1 + 1" }))
    assert.equal(4, value_of("$a * $a", 0, scal.from({ a = 2 })))
  end)

  it("takes nothing that was given", function()
    local given = scal.vector({ 1, 2 })
    assert.equal(4, value_of("#$a + #$b[1]", 0, { a = scal.give(given), b = { scal.give(given) } }))
    assert.equal(2, #given)
  end)

  it("must have a value, even if nothing needs it", function()
    raises("bad argument: column 11 of \"false and $dt\": 'with' has no value for $dt", query.count,
      scal.vector(), "false and $dt", { with = { dx = 1 } })
  end)
end)

describe("a bad expression", function()
  it("is refused with its column and the cause", function()
    for text, message in pairs({
      [""] = "1 of \"\": expected a value, but the text ends",
      ["hp <= "] = "7 of \"hp <= \": expected a value",
      ["hp = 0"] = "4 of \"hp = 0\": expected an operator, not '='; to compare, write '=='",
      ["hp != 0"] = "4 of \"hp != 0\": Lua has no '!'",
      ["'é' b"] = "5 of \"'é' b\": expected an operator, not 'b'",
      ["é"] = "1 of \"é\": the byte 195 belongs in a string",
      ["(a"] = "3 of \"(a\": expected ')'",
      ["a[1"] = "4 of \"a[1\": expected ']'",
      ["a.1"] = "2 of \"a.1\": expected an operator",
      ["a.'b'"] = "3 of \"a.'b'\": expected a name",
      ["a and or b"] = "7 of \"a and or b\": expected a value, not 'or'",
      ["$ a"] = "1 of \"$ a\": expected a value, not '$'",
      ["1 + os(1)"] = "5 of \"1 + os(1)\": there is no function 'os'",
      ["sum(a)"] = "1 of \"sum(a)\": 'sum' can only be the whole of an aggregate",
      ["abs(1, 2)"] = "1 of \"abs(1, 2)\": 'abs' takes 1 argument, not 2",
      ["sub(a)"] = "1 of \"sub(a)\": 'sub' takes 2 or 3 arguments, not 1",
      ["min()"] = "5 of \"min()\": expected a value",
    }) do
      raises("bad argument: column " .. message, query.count, scal.vector(), text)
    end
  end)

  it("may be an assignment or an aggregate", function()
    for _, text in ipairs({ "x", "x + 1 = 2", "1 = 2", "$a.b = 1", "@key = 1", "(x) = 1", "-x = 1",
      "abs(x) = 1", "min(x) = 1", "max(a, b).c = 1", "x, y = 1", "x = 1, 2", "x = 1, y = 2",
        "x == 1" }) do
      raises("bad argument: column", query.update, scal.vector(), text, { with = { a = 1 } })
    end
    for _, text in ipairs({ "x", "sum", "sum()", "sum(x) + 1", "max(a, b)", "sum(count())", "" }) do
      raises("bad argument: column", query.total, scal.vector(), { it = text })
    end
  end)

  it("says which part of it has the wrong value", function()
    local row = { hp = "x", user = { id = 1.5 }, none = scal.null }
    for text, message in pairs({
      ["1 + hp"] = "'+' needs a number, but hp is a string",
      ["user.id | 1"] = "'|' needs an integer, but user.id is 1.5",
      ["1 // (2 - 2)"] = "'//' needs a divisor other than zero, but 2 - 2 is 0",
      ["none < age"] = "'<' cannot compare none, which is null, with age, which is nil",
      ["lower(user or 1)"] = "'lower' needs a string, but user or 1 is an unordered_map",
    }) do
      raises("bad argument: element 1: " .. message, value_of, text, row)
    end
  end)
end)

describe("the limits", function()
  it("allow 4096 bytes", function()
    assert.equal(2048, value_of(("1"):rep(2048, "+") .. " "))
    assert.equal(7, value_of(("a"):rep(600, " or ") .. " or 7"))
    raises("bad argument: at most 4096 bytes, not 4097", value_of, ("1"):rep(2049, "+"))
  end)

  it("allow 100 levels", function()
    for _, form in ipairs({ { "(", ")" }, { "- ", "" }, { "abs(", ")" }, { "1^", "" } }) do
      assert.equal(1, value_of(form[1]:rep(100) .. "1" .. form[2]:rep(100)))
      raises("bad argument: nests at most 100", value_of,
        form[1]:rep(101) .. "1" .. form[2]:rep(101))
    end
  end)

  it("keep the cache small, however many texts there are", function()
    local v = scal.vector({ 1 })
    for round = 1, 400 do
      local number = round % 130
      local padding = (" "):rep(number > 100 and 3000 or 0)
      assert.equal(number + 1, query.map(v, "@ + " .. number .. padding)[1])
    end
  end)

  it("let long strings be computed without holding a strip of them", function()
    local v = scal.vector(check.list(20, function() return ("A"):rep(300000) end))
    assert.equal(20, query.count(v, "starts_with(lower(@ .. @), 'a')"))
  end)
end)
