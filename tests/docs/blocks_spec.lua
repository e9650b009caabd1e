local markdown = require "docs.markdown"
local programs = require "docs.programs"
local recipes = require "docs.recipes"

local CHECKS = {
  lua = programs.lua,
  c = programs.c,
  cpp = programs.cpp,
  sh = recipes.sh,
  cmake = recipes.cmake,
  meson = recipes.meson,
  text = function() end,
}

local function check(block)
  if not CHECKS[block.language] then return ("no check for %q blocks"):format(block.language) end
  return CHECKS[block.language](block.text)
end

describe("the block at", function()
  for _, page in ipairs(markdown.manual()) do
    for _, block in ipairs(page.blocks) do
      if block.language ~= "text" then
        it(block.place, function() assert.is_nil(check(block)) end)
      end
    end
  end
end)

describe("a block fails", function()
  local function check_page(text) return check(markdown.parse("a.md", text).blocks[1]) end

  it("without a known language, or an end", function()
    assert.equal('no check for "" blocks', check_page("```\nx\n```"))
    assert.equal('no check for "Lua" blocks', check_page("~~~Lua\nx\n~~~"))
    assert.same({ false, "a.md:2: this block is never closed" }, { pcall(check_page, "\n```lua") })
  end)

  it("when its script raises an error, in a list too", function()
    assert.matches("block.lua:1: wrong", check_page("1. Run\n   ```lua\n   error 'wrong'\n   ```"))
  end)

  it("when its spec does", function()
    assert.matches("1 failure", programs.lua('describe("a", function() it("b", function()\n' ..
      "assert.equal(1, 2) end) end)"))
  end)

  it("when its program draws a warning, or exits with an error", function()
    assert.matches("unused", programs.c("int main(void) { int spare; }"))
    assert.matches("^exit 3", programs.c("int main(void) { return 3; }"))
  end)

  it("when CI does not run its commands", function()
    local scripts = {
      { text = '# make clean\ncd x && y=$(make -j2 \\\n  "PREFIX=$tree/usr" all)' },
    }
    assert.is_nil(recipes.sh("make all # builds\nmake PREFIX=DIR\n./dev test -v", scripts))
    for _, command in ipairs({ "make clean", "make all -j2", "all", "make ROOT=DIR", "./dev x" }) do
      assert.equal("CI does not run: " .. command, recipes.sh("make; " .. command, scripts))
    end
  end)

  it("when CI does not build with its Meson or CMake lines", function()
    assert.equal("CI does not build with: project(a)", recipes.cmake("project(a)"))
    local builds = { { text = "project('a')\n  b = 1\n" } }
    assert.is_nil(recipes.meson("b = 1\n", builds))
    assert.equal("CI does not build with: b = 2", recipes.meson("b = 1\nb = 2\n", builds))
  end)
end)
