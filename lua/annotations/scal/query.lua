---@meta scal.query

---Work on every element of a container, in C. A bad expression is a `bad argument` with its column.
---An error at an element names the element, and nothing has changed.
---@class scal.query
local query = {}

---Sequences of one length, by name. Their rows are the elements.
---@alias scal.query.Columns table<string, scal.Container>

---@alias scal.query.Source scal.Container|scal.query.Columns

---A text written as in Lua, whose names are fields of the element; or, more slowly, a function.
---@alias scal.query.Expression string|fun(element: any): any

---Each is `count()`, `count(e)`, `sum(e)`, `min(e)`, `max(e)` or `mean(e)`; they skip nil and null.
---@alias scal.query.Aggregates table<string, string>

---@class scal.query.Options
---@field where? scal.query.Expression a condition that limits the elements
---@field with? table<string, any>|scal.Map the values of the `$names`
---@field into? scal.Allocator of the result; by default, as for `scal.copy`

---@class scal.query.MapOptions: scal.query.Options
---@field type? "i8"|"i16"|"i32"|"i64"|"u8"|"u16"|"u32"|"f32"|"f64" packs the result

---@class scal.query.TopOptions: scal.query.Options
---@field ascending? boolean take the least values

---Returns a container of the same kind, or columns, with copies of the elements that pass.
---@generic T: scal.query.Source
---@param source T
---@param condition scal.query.Expression
---@param options? scal.query.Options
---@return T
---@nodiscard
function query.filter(source, condition, options) end

---Counts the elements that pass.
---@param source scal.query.Source
---@param condition scal.query.Expression
---@param options? scal.query.Options
---@return integer
---@nodiscard
function query.count(source, condition, options) end

---Removes the elements that pass, and keeps the order of the rest. Handles follow their elements.
---@param source scal.query.Source
---@param condition scal.query.Expression
---@param options? scal.query.Options
---@return integer removed
function query.remove(source, condition, options) end

---Assigns to fields of each element, or to `@`. All right sides are read first.
---@param source scal.query.Source
---@param assignment string such as `"x, y = x + dx, y + dy"`
---@param options? scal.query.Options
---@return integer elements
function query.update(source, assignment, options) end

---Returns the values of an expression. A nil among them is a `bad argument`.
---@param source scal.query.Source
---@param expression scal.query.Expression
---@param options? scal.query.MapOptions
---@return scal.Vector
---@nodiscard
function query.map(source, expression, options) end

---Returns a Lua table with the names and the values of the aggregates.
---@param source scal.query.Source
---@param aggregates scal.query.Aggregates
---@param options? scal.query.Options
---@return table<string, any>
---@nodiscard
function query.total(source, aggregates, options) end

---Returns an unordered_map from each value of the expression, in order of first appearance, to a
---record of the aggregates. Nil groups under `scal.null`.
---@param source scal.query.Source
---@param expression scal.query.Expression
---@param aggregates scal.query.Aggregates
---@param options? scal.query.Options
---@return scal.Map
---@nodiscard
function query.group(source, expression, aggregates, options) end

---Returns copies of the `count` elements with the greatest values, greatest first, ties in their
---order. Elements whose value is nil, null or NaN are left out.
---@param source scal.query.Source
---@param count integer
---@param expression scal.query.Expression
---@param options? scal.query.TopOptions
---@return any best a vector; of a map, an unordered_map with their keys; of columns, columns
---@nodiscard
function query.top(source, count, expression, options) end

return query
