---@meta scal.image

---Containers in one block of bytes, read in place at any address. An image is a read-only container
---of the same kinds as the one that was saved. One that is damaged raises `corrupt`.
local image = {}

---Writes a container to a file, which is replaced in one step: a failure leaves the old one whole.
---Functions, references, light userdata other than `scal.null` and custom `compare` or `hash`
---functions raise `bad argument` with their path.
---@param container scal.Container
---@param path string
---@return true? saved
---@return string? message on a file error, as from `io.open`
---@return integer? errno
function image.save(container, path) end

---Maps a file, in O(1). While it is open the file may be replaced or removed, but not written to.
---@param path string
---@return any container read-only; nil on a file error
---@return string? message as from `io.open`
---@return integer? errno
---@nodiscard
function image.open(path) end

---Returns the bytes that `image.save` would write.
---@param container scal.Container
---@return string bytes
---@nodiscard
function image.dump(container) end

---Reads a string from `image.dump` in place, in O(1), and keeps it alive.
---@param bytes string
---@return any container read-only
---@nodiscard
function image.load(bytes) end

---Checks all of a file, or of the image that a container lies in. Raises `corrupt` with the cause.
---@param source string|scal.Container
---@return true? sound
---@return string? message on a file error, as from `io.open`
---@return integer? errno
function image.verify(source) end

return image
