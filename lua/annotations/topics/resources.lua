---@meta _

---@class scal
local scal = {}

---@class scal.ResourceOptions
---@field name? string For reports and error messages.
---@field limit? integer The most bytes to hold from upstream. 0 refuses every request.
---@field collect? boolean With false, a request over the limit is refused without a collection.

---@class scal.ArenaOptions: scal.ResourceOptions
---@field size? integer The bytes of the first chunk.

---@class scal.TrackerOptions: scal.ResourceOptions
---@field guard? boolean Puts overrun checks around each block.

---@class scal.Stats
---@field name string The type, when it was given no name.
---@field type string "heap", "arena", "pool", "tracker", ...
---@field used integer Bytes handed out.
---@field peak integer The greatest `used` so far.
---@field reserved integer Bytes held from upstream.
---@field limit? integer
---@field allocations integer Requests served.

---@class scal.Faults
---@field leaked_blocks integer Live now; once closed, live at the close.
---@field leaked_bytes integer
---@field double_frees integer
---@field wrong_sizes integer
---@field overruns integer Needs the option `guard`.

---Where memory comes from. It can stand wherever an allocator can, and works with `<close>`.
---@class scal.Resource: scal.Source
local Resource = {}

---Creates an arena on the heap. An arena frees nothing until it is reset or closed.
---@param options? scal.ArenaOptions
---@return scal.Resource
---@nodiscard
function scal.arena(options) end

---Creates a pool on the heap. A pool reuses what is freed: it suits long-lived, changing data.
---@param options? scal.ResourceOptions
---@return scal.Resource
---@nodiscard
function scal.pool(options) end

---Creates a tracker on the heap. A tracker counts each request exactly, and can refuse on demand.
---@param options? scal.TrackerOptions
---@return scal.Resource
---@nodiscard
function scal.tracker(options) end

---Calls `body` with a new arena, and closes that afterwards, on an error too. A result that lives
---in the arena comes back as a copy on the heap; one inside a returned table does not.
---@param body fun(arena: scal.Resource, ...): ...
---@param ... any passed on to `body`
---@return any ...
function scal.scope(body, ...) end

---Returns the tree of open resources and their figures, as aligned text.
---@return string
---@nodiscard
function scal.report() end

---Creates an arena that draws on this resource, and is closed when this one is reset or closed.
---In an arena it is a savepoint: closing it gives its bytes back, if nothing live came after them.
---@param options? scal.ArenaOptions
---@return scal.Resource
---@nodiscard
function Resource:arena(options) end

---Creates a pool that draws on this resource, and is closed when this one is reset or closed.
---@param options? scal.ResourceOptions
---@return scal.Resource
---@nodiscard
function Resource:pool(options) end

---Creates a tracker that draws on this resource, and is closed when this one is reset or closed.
---@param options? scal.TrackerOptions
---@return scal.Resource
---@nodiscard
function Resource:tracker(options) end

---Ends every container in this resource, closes its children, and keeps it usable.
function Resource:reset() end

---As `reset`, and ends the resource too. Harmless when it is closed already.
function Resource:close() end

---Gives back the chunks that this resource and its descendants hold but do not use.
function Resource:trim() end

---Returns the figures. Works on a closed resource.
---@return scal.Stats
---@nodiscard
function Resource:stats() end

---As `scal.report`, from this resource down.
---@return string
---@nodiscard
function Resource:report() end

---Makes a tracker serve `requests` more requests, and refuse the ones after those.
---@param requests integer? nil ends the refusing
---@param refusals? integer how many to refuse before it serves again; by default all
function Resource:fail_after(requests, refusals) end

---Returns what a tracker has seen go wrong. Works on a closed tracker.
---@return scal.Faults
---@nodiscard
function Resource:faults() end
