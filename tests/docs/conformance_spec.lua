local files = require "docs.files"
local new_problems = require "docs.problems"

local programs = files.find({ "tests/core" }, "_test%.cp?p?$")

-- A test is named by a path, a topic, or `topic: name`.
local function exists(test)
  if test:find("/") then return files.exists(test) end
  local topic, name = test:match("^([^:]*):? ?(.*)")
  for _, file in ipairs(programs) do
    if file.path:match("([^/]*)_test%.") == topic then
      return name == "" or file.text:find("\nTEST(" .. name .. ")", 1, true) ~= nil
    end
  end
  return false
end

local function check(text)
  local problems = new_problems()
  local rows = assert(text:match("| test |\n[|-]+(\n.*)"), "no table with a column of tests")
  for requirement, counterpart, tests in rows:gmatch("\n|[^|]*| ([^|]*) |([^|]*)|([^|]*)|") do
    if not tests:find("`") and not counterpart:find("No meaning in C") then
      problems:add("no test of %s", requirement)
    end
    for test in tests:gmatch("`(.-)`") do
      if not exists(test) then problems:add("%s does not exist", test) end
    end
  end
  return problems:text()
end

describe("the table of conformance", function()
  it("names a test for each requirement that has a meaning in C", function()
    assert.equal("", check(files.read("docs/conformance.md")))
  end)

  local function check_row(tests)
    return check("| source | requirement | in scal | test |\n|---|\n| a | b | c | " .. tests .. "|")
  end

  it("fails for a test that does not exist", function()
    for _, test in ipairs({ "custom: the_hint", "customs", "tests/core/images/" }) do
      assert.equal(test .. " does not exist", check_row("`oracle`, `" .. test .. "`"))
    end
  end)

  it("fails for a row with no test", function() assert.equal("no test of b", check_row("")) end)
end)
