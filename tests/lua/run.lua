-- Starts busted under this interpreter: Debian's own `busted` command is Lua 5.1.
assert(_VERSION == "Lua 5.4", "the specs need Lua 5.4, not " .. _VERSION)
require "busted.runner"({ standalone = false })
