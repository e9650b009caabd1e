-- Runs a code block as a user would: from a file, in a process and an empty folder of its own.
local files = require "docs.files"
local lfs = require "lfs"

local programs = {}

local function quote(word) return "'" .. word:gsub("'", [['\'']]) .. "'" end

-- The script starts at the project's root, and has the folder as $1. Meson sets its variables.
-- Returns nothing, or on a failure all that the script printed.
local function run(name, text, script)
  local folder = assert(io.popen("mktemp -d")):read("l")
  files.write(folder .. "/" .. name, text)
  local process = assert(io.popen(("sh -euc %s sh %s 2>&1 </dev/null"):format(quote(script),
    quote(folder))))
  local output = process:read("a")
  local succeeded, how, code = process:close()
  os.execute("rm -r " .. quote(folder))
  if not succeeded then return ("%s %d\n%s"):format(how, code, output) end
end

function programs.lua(text)
  local is_spec = ("\n" .. text):find("\ndescribe%(")
  local busted = is_spec and quote(lfs.currentdir() .. "/tests/lua/run.lua") or ""
  return run("block.lua", text, ('cd "$1"; "$SCAL_LUA" %s block.lua'):format(busted))
end

-- A program gets scal-lua and Lua only if it includes one of scal-lua's headers.
function programs.c(text)
  local uses_lua = text:find("<scal/lua.h>", 1, true) or text:find("<scal/hooks.h>", 1, true)
  local lua = uses_lua and '"$SCAL_LUA_LIBRARY" $(pkg-config --cflags --libs "$SCAL_LUA_PACKAGE")'
  return run("block.c", text,
    ('$SCAL_CC -o "$1/block" "$1/block.c" %s "$SCAL_LIBRARY"; cd "$1"; ./block'):format(lua or ""))
end

function programs.cpp(text)
  return run("block.cpp", text,
    '$SCAL_CXX -o "$1/block" "$1/block.cpp" "$SCAL_LIBRARY"; cd "$1"; ./block')
end

return programs
