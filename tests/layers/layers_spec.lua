-- luacheck: std +busted
-- Runs .ci/layers on small projects, each of which breaks one rule.
local cjson = require "cjson"
local dir = require "pl.dir"
local utils = require "pl.utils"

local PAGE = [[
# Architecture

| folder | job |
|---|---|
| [platform](../core/src/platform) | System calls. |
| [low](../core/src/low) | Comes first. |
| [high](../core/src/high), [peer](../core/src/peer) | Come later. |
| [runtime](../bindings/runtime) | Has no circle. |

| exception | may use | why |
|---|---|---|
| [table.c](../core/src/low/table.c) | [high](../core/src/high) | It lists them. |
]]

local SOUND = {
  ["docs/architecture.md"] = PAGE,
  ["core/src/platform/id.c"] = "#include <unistd.h>\nint id(void) { return getpid(); }",
  ["core/src/low/low.c"] = "int id(void); int low(void) { return id(); }",
  ["core/src/low/table.c"] = "int high(void); int (*table)(void) = high;",
  ["core/src/high/high.h"] = "int high(void);",
  ["core/src/high/high.c"] = "int low(void); int high(void) { return low(); }",
  ["core/src/peer/peer.c"] = '#include "high/high.h"\nint peer(void) { return high(); }',
  ["bindings/runtime/a.c"] = "int b(void); int a(void) { return b(); }",
  ["bindings/runtime/b.c"] = "int b(void) { return 0; }",
}

-- Returns what .ci/layers prints for the sound project with these files changed.
local function findings(changes)
  local root, units = os.tmpname(), {}
  assert(os.remove(root) and dir.makepath(root .. "/build"))
  local _ <close> = setmetatable({}, { __close = function() dir.rmtree(root) end })
  for path, text in pairs(SOUND) do changes[path] = changes[path] or text end
  for path, text in pairs(changes) do
    assert(dir.makepath(root .. "/" .. path:match(".*/")))
    assert(utils.writefile(root .. "/" .. path, text))
  end
  for path, text in pairs(changes) do
    if path:find("%.c$") and text ~= "" then
      table.insert(units, { file = "../" .. path, output = #units .. ".o" })
      assert(os.execute(("cd %s && cc -I core/src -c %s -o build/%s"):format(root, path,
        units[#units].output)))
    end
  end
  assert(utils.writefile(root .. "/build/compile_commands.json", cjson.encode(units)))
  local process = assert(io.popen((".ci/layers %s %s/build 2>&1"):format(root, root)))
  local output = process:read("a")
  assert.equal(output == "", process:close() == true)
  return output
end

describe(".ci/layers", function()
  it("passes a project that keeps the rules", function() assert.equal("", findings({})) end)

  local crowd = {}
  for number = 1, 19 do crowd[("core/src/low/%d.c"):format(number)] = "" end

  for finding, changes in pairs({
    ["core/src/low/up.c uses high, from a later layer (core/src/high/high.c)"] =
      { ["core/src/low/up.c"] = "int high(void); int up(void) { return high(); }" },
    ["core/src/low/up.h includes high/high.h, from a later layer (core/src/high/high.h)"] =
      { ["core/src/low/up.h"] = '#include "high/high.h"' },
    ["core/src/high/own.c uses getpid, and only core/src/platform may call the system"] =
      { ["core/src/high/own.c"] = "int getpid(void); int own(void) { return getpid(); }" },
    ["core/src/high/own.h includes pthread.h, and only core/src/platform may call the system"] =
      { ["core/src/high/own.h"] = "#include <pthread.h>" },
    ["bindings/runtime has a circle: "] =
      { ["bindings/runtime/b.c"] = "int a(void); int b(void) { return a(); }" },
    ["core/src/low has over 20 .c files"] = crowd,
    ["core/src/new is in no layer"] = { ["core/src/new/new.c"] = "" },
    ["nothing needs the exception for core/src/low/table.c"] = { ["core/src/low/table.c"] = "" },
  }) do
    it("finds that " .. finding, function()
      local output = findings(changes)
      assert.equal(finding, output:sub(1, #finding))
      assert.matches("^[^\n]*\n$", output)
    end)
  end
end)
