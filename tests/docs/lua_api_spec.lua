local annotations = require "docs.annotations"
local files = require "docs.files"
local markdown = require "docs.markdown"
local new_problems = require "docs.problems"
local surface = require "docs.surface"

-- What stands before a name in the manual, where that is not just a colon.
local PREFIXES = {
  ["scal"] = "scal.",
  ["scal.image"] = "image.",
  ["scal.ffi"] = "ffi.",
  ["scal.json"] = "json.",
  ["scal.query"] = "query.",
  ["luassert.internal"] = "assert.",
  ["scal.Source"] = "scal.",
  ["scal.Resource"] = "r:",
  ["scal.Allocator"] = "A:",
  ["scal.Cursor"] = "cursor:",
}

local function compare(problems, owner, real, annotated)
  for name in pairs(real) do
    if not annotated[name] then problems:add("%s: %s has no annotation", owner, name) end
  end
  for name in pairs(annotated) do
    -- luassert derives no_leaks from leaks.
    if not real[name:gsub("^no_", "")] then problems:add("%s: %s does not exist", owner, name) end
  end
end

local function check_comment(problems, owner, name, member)
  if not member.comment:find("^%-%-%-[^@]") then
    problems:add("%s: %s has no description", owner, name)
  end
  local described = {}
  for parameter in member.comment:gmatch("@param ([%w_.]+)") do
    described[#described + 1] = parameter
  end
  if table.concat(described, ", ") ~= member.parameters then
    problems:add("%s: %s needs one @param for each parameter", owner, name)
  end
end

local function check_annotations(sources)
  local problems, classes = new_problems(), annotations.read(sources)
  local is_checked = {}
  local function check_class(owner, real, class)
    local members = annotations.members(classes, class)
    compare(problems, owner, real, members)
    for name, declarer in pairs(members) do
      local member = classes[declarer].members[name]
      if member.comment and not is_checked[member] then
        check_comment(problems, declarer, name, member)
      end
      is_checked[member] = true
    end
  end
  for class, real in pairs(surface.classes) do check_class(class, real, class) end
  for kind, real in pairs(surface.kinds) do
    local constructor = assert(classes.scal.members[kind], "scal." .. kind .. " has no annotation")
    check_class(kind, real, constructor.comment:match("@return (%S+)"))
  end
  for _, class in pairs(classes) do
    for name, member in pairs(class.members) do
      if not is_checked[member] and not member.is_field then
        problems:add("%s: %s does not exist", class.name, name)
      end
    end
  end
  for _, source in ipairs(sources) do
    for name in source.text:gmatch("scal%.[%l.]*%u%l%w*") do
      if not classes[name] then problems:add("%s: no type %s", source.path, name) end
    end
  end
  return problems:text()
end

local function check_manual(spans, classes)
  local problems, is_real = new_problems(), {}
  for class, names in pairs(surface.classes) do
    local declarers = annotations.members(classes, class)
    for name in pairs(names) do
      local written = (PREFIXES[declarers[name] or class] or ":") .. name
      is_real[written] = true
      if not spans:find(written:gsub("%.", "%%."):gsub("^%w", "%%f[%%w]%0") .. "%f[^%w_]") then
        problems:add("%s is not in the manual", written)
      end
    end
  end
  for _, module in ipairs({ "scal", "image", "ffi" }) do
    for written in spans:gmatch("%f[%w](" .. module .. "%.[%l_]+)[({]") do
      if not is_real[written] then
        problems:add("the manual has %s, which does not exist", written)
      end
    end
  end
  return problems:text()
end

local sources = files.find({ "lua/annotations" }, "%.lua$")

describe("the annotations", function()
  it("describe all that the modules, their userdata and each kind have, and no more", function()
    assert.equal("", check_annotations(sources))
  end)

  local FAULTS = {
    { "function scal.sum%(", "-- ", "scal: sum has no annotation" },
    { "function image.dump%(", "-- ", "scal.image: dump has no annotation" },
    { "function ffi.hooks%(", "-- ", "scal.ffi: hooks has no annotation" },
    { "function Library:func%(", "-- ", "scal.ffi.Library: func has no annotation" },
    { "function assert.lives_in%(", "-- ", "luassert.internal: lives_in has no annotation" },
    { "function Cursor:next%(", "-- ", "scal.Cursor: next has no annotation" },
    { "List.splice =", "-- ", "list: splice has no annotation" },
    { "List.splice =", "List.sub = scal.sub\n%0", "list: sub does not exist" },
    { "Resource:trim", "Resource:shrink", "scal.Resource: shrink does not exist" },
    { "@class scal.Gift\n", "%0local Gift = {}\nfunction Gift:open() end\n",
      "scal.Gift: open does not exist" },
    { "%-%-%-Removes everything.\n", "", "scal: clear has no description" },
    { "scal.clear%(container", "%0, keep", "scal: clear needs one @param for each parameter" },
    { "@return scal.Stats", "@return scal.Figures", "no type scal.Figures" },
  }
  for _, fault in ipairs(FAULTS) do
    local pattern, replacement, problem = table.unpack(fault)
    it("can fail with: " .. problem, function()
      local spoiled = {}
      for index, source in ipairs(sources) do
        spoiled[index] = { path = source.path, text = source.text:gsub(pattern, replacement) }
      end
      assert.matches(problem, check_annotations(spoiled), 1, true)
    end)
  end
end)

describe("the manual", function()
  local spans, classes = markdown.spans_of(markdown.manual()), annotations.read(sources)

  it("has every Lua function and method, and no other", function()
    assert.equal("", check_manual(spans, classes))
  end)

  it("fails without one of them", function()
    for _, name in ipairs({ "scal.pop", "image.save", "ffi.load", "cursor:close", ":func" }) do
      local without = spans:gsub(name .. "%f[^%w_]", "")
      assert.matches(name .. " is not in the manual", check_manual(without, classes), 1, true)
    end
  end)

  it("fails with one that does not exist", function()
    assert.matches("the manual has scal.shuffle, which does not exist",
      check_manual(spans .. "scal.shuffle(c)", classes), 1, true)
  end)
end)
