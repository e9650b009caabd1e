-- Starts busted under this interpreter, with the collector that the environment asks for.
assert(_VERSION:find("5%.[45]$"), "the specs need Lua 5.4 or 5.5, not " .. _VERSION)

-- An eager collector starts each cycle as the last one ends, and takes a step at every allocation.
local EAGER = { incremental = { 100, 100, 1 }, generational = { 1, 4 } }
local mode = os.getenv("SCAL_COLLECTOR")
if mode then require "support.set_collector"(mode, table.unpack(EAGER[mode])) end
if os.getenv("SCAL_MODE") then collectgarbage(os.getenv("SCAL_MODE")) end

require "busted.runner"({ standalone = false })
