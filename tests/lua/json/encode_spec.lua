local check = require "support.check"
local image = require "scal.image"
local json = require "scal.json"
local scal = require "scal"

describe("json.encode", function()
  it("writes scalars", function()
    assert.equal('[69.01,3.0,3,-0.0,"a/é\\n",true,null]',
      json.encode({ 69.01, 3.0, 3, -0.0, "a/é\n", true, scal.null }))
    assert.equal("null", json.encode(nil))
  end)

  it("writes a table with just the keys 1 to n as an array", function()
    assert.equal('["a","b"]', json.encode({ [2] = "b", [1] = "a" }))
    assert.equal("{}", json.encode({}))
    assert.equal('{"1":1,"3":3}', json.encode({ 1, nil, 3 }, { sort_keys = true }))
    assert.equal('{"1":1,"2.5":2,"n":3,"null":4,"true":5}',
      json.encode({ 1, [2.5] = 2, n = 3, [scal.null] = 4, [true] = 5 }, { sort_keys = true }))
  end)

  it("writes containers in tables, and those of an image", function()
    local mixed = { scal.set({ 2, 1 }), scal.string("s"), scal.multimap({ { 1, 2 } }),
      scal.map({ "x" }), scal.unordered_map({ "x" }), scal.vector(), scal.from({}) }
    local expected = '[[1,2],"s",[[1,2]],{"1":"x"},["x"],[],{}]'
    assert.equal(expected, json.encode(mixed))
    assert.equal(expected, json.encode(image.load(image.dump(scal.from(mixed)))))
  end)

  it("runs no metamethod and no callback", function()
    local is_armed = false
    local function hash(key) return assert(not is_armed and key) end
    local map = scal.unordered_map(nil, { hash = hash })
    map[2], map[1] = "b", "a"
    is_armed = true
    assert.equal('[["a","b"]]',
      json.encode(setmetatable({ map }, { __index = error, __len = error, __pairs = error })))
  end)

  it("names the path of what JSON cannot hold", function()
    for cause, value in pairs({ ["NaN"] = 0 / 0, ["infinity"] = math.huge, ["a function"] = print,
      ["a string that is not UTF-8"] = "\xE9", ["a table reference"] = scal.ref({}),
      ['two keys with the text "1"'] = { 1, ["1"] = 2 }, ["a function as a key"] = { [print] = 1 },
    }) do
      local expected = "bad argument: cannot encode " .. cause .. " at rows[2].x"
      local rows = { rows = { 0, { x = value } } }
      check.raises(expected, json.encode, rows)
      check.raises(expected, json.encode, scal.from(rows))
    end
    check.raises("bad argument: a table as a key", json.encode, { [{}] = 1 })
  end)

  it("refuses a cycle, and nesting past the limit, but not a table that comes twice", function()
    local nest = { 1 }
    assert.equal("[[1],[1]]", json.encode({ nest, nest }))
    for _ = 2, 1000 do nest = { nest } end
    assert.equal(("["):rep(1000) .. "1" .. ("]"):rep(1000), json.encode(nest))
    check.raises("too deep", json.encode, { nest })
    check.raises("too deep", json.encode, { scal.from(nest) })
    local cycle = { list = {} }
    cycle.list[1] = cycle
    check.raises("too deep: a table that contains itself at list[1]", json.encode, cycle)
  end)

  it("takes options", function()
    assert.equal('{\n  "a": [\n    1\n  ],\n  "b": {}\n}',
      json.encode({ b = {}, a = { 1 } }, { indent = 2, sort_keys = true }))
    assert.equal('{"a":1}\n[2]\n', json.encode({ { a = 1 }, { 2 } }, { lines = true }, nil))
  end)

  it("refuses wrong arguments", function()
    check.raises("bad argument: needs a value", json.encode)
    check.raises("bad argument: at most 2 arguments", json.encode, 1, nil, 2)
    check.raises("bad argument: no option 'pretty'", json.encode, 1, { pretty = true })
    check.raises("bad argument: a number of spaces", json.encode, 1, { indent = "  " })
    check.raises("bad argument: from 0 to 100", json.encode, 1, { indent = -1 })
    check.raises("bad argument: from 0 to 100", json.encode, 1, { indent = 1 << 32 })
    check.raises("bad argument: a function as 'write'", json.encode, 1, { write = io.stdout })
    check.raises("bad argument: needs an array", json.encode, { a = 1 }, { lines = true })
  end)
end)

describe("the option write", function()
  local function rows()
    return check.list(400, function(n) return { id = n, text = check.LONG } end)
  end

  local function by_name()
    local map = {}
    for n, row in ipairs(rows()) do map["row" .. n] = row.text end
    return map
  end

  -- Does `action` when the first piece comes.
  local function encode_and(value, action)
    local pieces = {}
    json.encode(value, { write = function(piece)
      pieces[#pieces + 1] = piece
      if #pieces == 1 then action(piece) end
    end })
    return table.concat(pieces), #pieces
  end

  it("gets the text in pieces, in place of a result", function()
    for _, value in ipairs({ rows(), by_name(), scal.from(rows()), scal.map(by_name()) }) do
      local text, count = encode_and(value, function() json.encode(rows()) end)
      assert.equal(json.encode(value), text)
      assert.is_true(count > 2)
    end
    assert.equal(0, select("#", json.encode(1, { write = function() return 1 end })))
  end)

  it("may raise any error, and cannot yield", function()
    local problem = {}
    assert.equal(problem, select(2, pcall(encode_and, rows(), function() error(problem) end)))
    coroutine.wrap(function()
      check.raises("bad argument: cannot yield", encode_and, scal.from(rows()), coroutine.yield)
    end)()
  end)

  it("may use the module, but not without end", function()
    local function write() json.encode(1, { write = function() json.decode(write) end }) end
    check.raises("too deep: nest at most 16 levels", write)
    assert.equal("1", (encode_and(1, function() end)))
  end)

  it("may end the container", function()
    local arena <close> = scal.arena()
    check.raises("released", encode_and, arena:from(rows()), function() arena:reset() end)
    local held = scal.from({ rows() })
    check.raises("released", encode_and, { held }, function() scal.close(held) end)
    local mapped = image.load(image.dump(scal.from(rows())))
    check.raises("released", encode_and, mapped, function() scal.resource_of(mapped):close() end)
  end)

  it("may change the container", function()
    local tracker <close> = scal.tracker()
    local value = tracker:from({ rows(), 1 })
    local text = encode_and(value, function()
      value[1], value[2] = false, 2
      check.collect()
    end)
    assert.same({ rows(), 2 }, scal.totable(json.decode(text)))
    value = tracker:from(rows())
    check.raises("modified", encode_and, value, function() value:insert(1, 0) end)
    assert.is_true(#json.decode((encode_and(value, function() value:clear() end))) < 400)
  end)

  it("may change the table", function()
    local list = rows()
    check.raises("modified: at [400]", encode_and, list, function() list[400] = nil end)
    local map = by_name()
    check.raises("modified: lost a key", encode_and, { map }, function()
      for key in pairs(map) do map[key] = nil end
      check.collect()
      for n = 1, 2000 do map[-n] = n end
    end)
  end)
end)
