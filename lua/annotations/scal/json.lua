---@meta scal.json

---JSON text decoded straight into containers, and containers and tables encoded as JSON.
---@class scal.json
---@field null lightuserdata The same value as `scal.null`.
local json = {}

---Text, or a function that returns its next piece, and nil or "" at the end. It cannot yield.
---@alias scal.json.Source string|scal.Container|fun(): string?

---@class scal.json.LinesOptions
---@field relaxed? boolean also take comments, trailing commas, NaN, Infinity, half surrogate pairs

---@class scal.json.DecodeOptions: scal.json.LinesOptions
---@field lines? boolean read JSON Lines, and give a vector of their values

---@class scal.json.EncodeOptions
---@field indent? integer spaces for each level, up to 100; without it all is on one line
---@field sort_keys? boolean write the members of objects in the order of their keys' bytes
---@field lines? boolean write an array as JSON Lines
---@field write? fun(piece: string) gets the text in pieces, in place of a result

---Builds the value of a text. An array is a vector, and an object an unordered_map in the text's
---order. Bad text raises `malformed`, with the line and the column.
---@param source scal.json.Source
---@param allocator? scal.Allocator by default the heap
---@param options? scal.json.DecodeOptions
---@return any value
---@overload fun(source: scal.json.Source, options: scal.json.DecodeOptions): any
function json.decode(source, allocator, options) end

---Loops over JSON Lines, and gives the number and the value of each line that is not blank. The
---loop's body may reset the allocator. Given all that `io.lines` returns, it closes the file.
---@param source scal.json.Source
---@param allocator? scal.Allocator by default the heap
---@param options? scal.json.LinesOptions
---@return fun(): integer, any
---@overload fun(source: scal.json.Source, options: scal.json.LinesOptions): fun(): integer, any
---@nodiscard
function json.lines(source, allocator, options) end

---Writes a scalar, a container, or a table, which may hold containers. What JSON cannot hold raises
---`bad argument` with its path.
---@param value any
---@param options? scal.json.EncodeOptions
---@return string text nothing with the option `write`
function json.encode(value, options) end

return json
