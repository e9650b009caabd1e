local files = require "docs.files"
local markdown = require "docs.markdown"
local new_problems = require "docs.problems"

-- Maps each function of the headers to whether a comment stands right above it.
local function functions_of(headers)
  local has_comment = {}
  for _, header in ipairs(headers) do
    for _, start in ipairs({ "SCAL_API", "static inline" }) do
      for position, name in header.text:gmatch("()\n" .. start .. "%s[^;{(]-([%w_]+)%(") do
        if not name:find("^scal_private_") then
          has_comment[name] = header.text:sub(position - 2, position - 1) == "*/"
        end
      end
    end
  end
  return has_comment
end

local function check(headers, pages)
  local problems, functions, spans = new_problems(), functions_of(headers), markdown.spans_of(pages)
  for name, has_comment in pairs(functions) do
    if not has_comment then problems:add("%s has no comment", name) end
    if not spans:find("%f[%w_]" .. name .. "%f[^%w_]") then
      problems:add("%s is not in the manual", name)
    end
  end
  for name in spans:gmatch("%f[%w_](scal_[%w_]+)%(") do
    if functions[name] == nil then problems:add("the manual has %s, which does not exist", name) end
  end
  return problems:text()
end

describe("the C functions", function()
  local headers = files.find({ "core/include", "bindings/include" }, "%.h$")

  it("each have a comment, and a place in the manual", function()
    assert.equal("", check(headers, markdown.manual()))
  end)

  it("include all that the libraries export", function()
    local functions, count = functions_of(headers), 0
    local symbols <close> = assert(io.popen('nm -g "$SCAL_LIBRARY" "$SCAL_LUA_LIBRARY"'))
    for name in symbols:read("a"):gmatch(" T (scal_[%w_]+)") do
      assert.is_not_nil(functions[name], name .. " is in no header")
      count = count + 1
    end
    assert.is_true(count > 100)
  end)

  local function check_header(text, prose)
    return check({ { text = text } }, { markdown.parse("a.md", prose) })
  end

  it("fail without a comment of their own", function()
    assert.equal("scal_b has no comment\nscal_c has no comment", check_header(
      "/* A. */\nSCAL_API int scal_a(void);\nSCAL_API int *\nscal_b(void);\n" ..
      "/* Far. */\n\nstatic inline int scal_c(void) {}", "`scal_a`, `scal_b()`, `scal_c`"))
  end)

  it("fail when the manual only uses them, or has a longer name", function()
    assert.equal("scal_a is not in the manual",
      check_header("/* A. */\nSCAL_API int scal_a(void);", "`scal_a_b`\n```c\nscal_a();\n```"))
  end)

  it("fail when only the manual has them", function()
    assert.equal("the manual has scal_a, which does not exist", check_header("", "`scal_a(x)`"))
  end)
end)
