-- Uses each module of an install. Usage: lua5.4 modules.lua DIRECTORY VERSION
local directory, version = ...

local function is_mapped(name)
  local maps <close> = assert(io.open("/proc/self/maps"))
  return maps:read("a"):find(name, 1, true) ~= nil
end

local scal, origin = require "scal"
assert(origin:find(directory, 1, true) == 1, origin)
assert(scal.version == version)

local image = require "scal.image"
assert(scal.get(image.load(image.dump(scal.from({ list = { 1, 2 } }))), "list", 2) == 2)
local rows = require("scal.json").decode('[{"n": 1}, {"n": 2}]')
assert(require("scal.query").count(rows, "n > 1") == 1)
assert(not is_mapped("libffi"), "only scal.ffi may load libffi")

local abs = require("scal.ffi").load("libc.so.6"):func("abs", "int", { "int" })
assert(abs(-3) == 3)
assert(is_mapped("libffi"))

origin = select(2, require "scal.busted")
assert(origin:find(directory, 1, true) == 1, origin)
