---@meta scal

-- The functions, and the classes that they work on, are declared in topics/.

---Arenas, pools, and containers whose elements inherit their allocator.
---@class scal
---@field heap scal.Resource The default resource. It draws on the Lua state's own allocator.
---@field null lightuserdata The NULL pointer, equal to `cjson.null`: a storable stand-in for nil.
---@field version string As "major.minor.patch".
local scal = {}

return scal
