---@meta scal.ffi

---Native code through libffi. A script that has this module can do whatever the process can, and a
---signature that is declared wrongly can crash it.
local ffi = {}

---@alias scal.ffi.Result
---| "void"
---| "int"
---| "i8"
---| "i16"
---| "i32"
---| "i64"
---| "u8"
---| "u16"
---| "u32"
---| "u64" # negative integers stand for the upper half
---| "f32"
---| "f64"
---| "size" # size_t
---| "string" # text that ends at a zero byte
---| "pointer"

---@alias scal.ffi.Parameter
---| scal.ffi.Result
---| "align" # an allocator's alignment
---| "context" # filled from the option `context` of `ffi.resource`

---What passes as a `pointer`, without a copy. A container is a packed vector or a scal string.
---@alias scal.ffi.Pointer lightuserdata|string|scal.Container|scal.ffi.Function|nil

---A C function. Call it, or give it to a container or a sort as `compare`, `hash` or `equal`.
---A NULL result is nil.
---@class scal.ffi.Function: userdata
---@overload fun(...: any): any

---@class scal.ffi.Library: userdata
local Library = {}

---Declares a function of the library. Raises `bad argument` for a missing symbol or a wrong type.
---@param symbol string
---@param result scal.ffi.Result
---@param parameters? scal.ffi.Parameter[] at most 32
---@return scal.ffi.Function
---@nodiscard
function Library:func(symbol, result, parameters) end

---Loads a shared library, which then stays until the process ends. Raises `bad argument` with the
---loader's reason if it cannot.
---@param name string a name such as "libm.so.6", or a path
---@return scal.ffi.Library
function ffi.load(name) end

---Returns the whole process as a library: a name is found as the program itself would find it. Use
---it for `malloc`, `free` and other functions that a preloaded library may replace.
---@return scal.ffi.Library
---@nodiscard
function ffi.process() end

---Declares the function at an address.
---@param address lightuserdata
---@param result scal.ffi.Result
---@param parameters? scal.ffi.Parameter[] at most 32
---@return scal.ffi.Function
---@nodiscard
function ffi.func(address, result, parameters) end

---@class scal.ffi.ResourceOptions
---@field allocate scal.ffi.Function takes a `size`, and may take an `align` and a `context`
---@field free? scal.ffi.Function takes a `pointer`, and may take a `size`, `align` and `context`
---@field close? scal.ffi.Function runs when the resource closes; may take a `context`
---@field context? lightuserdata|integer
---@field alignment? integer what `allocate` gives unasked; without it, every block is padded
---@field name? string
---@field limit? integer the most bytes held from the allocator; without `free`, ever taken
---@field collect? boolean false refuses at the limit without a garbage collection

---Makes a resource of a library's own allocator.
---@param options scal.ffi.ResourceOptions
---@return scal.Resource
---@nodiscard
function ffi.resource(options) end

---@class scal.ffi.Hooks
---@field malloc lightuserdata
---@field calloc lightuserdata
---@field realloc lightuserdata
---@field free lightuserdata

---Returns plain C function pointers that draw on a resource. From now on that is not collected
---until it has been closed. A reset ends the blocks, and after a close the hooks refuse requests.
---@param resource scal.Resource
---@return scal.ffi.Hooks
---@nodiscard
function ffi.hooks(resource) end

---Copies bytes from C into a Lua string.
---@param pointer lightuserdata
---@param length? integer by default, up to the first zero byte
---@return string
---@nodiscard
function ffi.string(pointer, length) end

---Returns the address that a value has as a `pointer`, for packing into a struct.
---@param value scal.ffi.Pointer
---@return integer
---@nodiscard
function ffi.address(value) end

---Turns an address back into a pointer.
---@param address integer
---@return lightuserdata
---@nodiscard
function ffi.pointer(address) end

return ffi
