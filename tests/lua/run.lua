-- Starts busted under this interpreter: Debian's own `busted` command is Lua 5.1.
assert(_VERSION == "Lua 5.4", "the specs need Lua 5.4, not " .. _VERSION)

-- An eager collector starts each cycle as the last one ends, and takes a step at every allocation.
local EAGER = { incremental = { 100, 100, 1 }, generational = { 1, 4 } }
local mode = os.getenv("SCAL_COLLECTOR")
if mode then collectgarbage(mode, table.unpack(EAGER[mode])) end

require "busted.runner"({ standalone = false })
