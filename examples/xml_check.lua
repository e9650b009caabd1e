-- Checks XML files with expat, whose memory all comes from a pool with a limit: no file can make it
-- take more.
-- Usage: lua5.4 xml_check.lua [--limit=BYTES] [FILE...]
local ffi = require "scal.ffi"
local scal = require "scal"

local CHUNK_SIZE = 16 << 10
local XML_ERROR_NO_MEMORY = 1

local expat = ffi.load("libexpat.so.1")
local create = expat:func("XML_ParserCreate_MM", "pointer", { "string", "pointer", "string" })
local parse = expat:func("XML_Parse", "int", { "pointer", "pointer", "int", "int" })
local error_code = expat:func("XML_GetErrorCode", "int", { "pointer" })
local error_text = expat:func("XML_ErrorString", "string", { "int" })
local line_number = expat:func("XML_GetCurrentLineNumber", "size", { "pointer" })
local column_number = expat:func("XML_GetCurrentColumnNumber", "size", { "pointer" })
local free = expat:func("XML_ParserFree", "void", { "pointer" })

---Expat's XML_Memory_Handling_Suite: a struct of three function pointers.
---@param resource scal.Resource
---@return string
local function memory_suite(resource)
  local hooks = ffi.hooks(resource)
  local address = ffi.address
  return string.pack("TTT", address(hooks.malloc), address(hooks.realloc), address(hooks.free))
end

---@param parser lightuserdata
---@param file file*
---@param over_limit string what to say when the pool refuses
---@return string? problem
local function feed(parser, file, over_limit)
  repeat
    local chunk, reason = file:read(CHUNK_SIZE)
    if reason then return reason end
    if parse(parser, chunk, chunk and #chunk or 0, chunk and 0 or 1) == 0 then
      local code = error_code(parser)
      if code == XML_ERROR_NO_MEMORY then return over_limit end
      local line, column = line_number(parser), column_number(parser) + 1
      return ("line %d, column %d: %s"):format(line, column, error_text(code))
    end
  until not chunk
end

---@param path string
---@param limit integer
---@return boolean is_sound
---@return string message
local function check(path, limit)
  local file <close>, reason = io.open(path, "rb")
  if not file then return false, reason end
  local over_limit = ("expat needs more than the limit of %d bytes (see --limit)"):format(limit)
  local pool <close> = scal.pool({ name = "expat", limit = limit })
  local parser = create(scal.null, memory_suite(pool), scal.null)
  if not parser then return false, path .. ": " .. over_limit end
  local problem = feed(parser, file, over_limit)
  free(parser)
  if problem then return false, path .. ": " .. problem end
  local stats = pool:stats()
  return true, ("%s: well-formed; expat made %d requests and held at most %d bytes")
    :format(path, stats.allocations, stats.peak)
end

local limit, paths = 256 << 10, {}
for _, argument in ipairs(arg) do
  if argument:find("^%-%-") then
    limit = math.tointeger(tonumber(argument:match("^%-%-limit=(%d+)$") or ""))
    if not limit then
      io.stderr:write(argument, ": the only option is --limit=BYTES, as in --limit=1000000\n")
      os.exit(2, true)
    end
  else
    paths[#paths + 1] = argument
  end
end

local all_sound = true
for _, path in ipairs(#paths > 0 and paths or { "/usr/share/xml/iso-codes/iso_639-3.xml" }) do
  local is_sound, message = check(path, limit)
  local stream = is_sound and io.stdout or io.stderr
  stream:write(message, "\n")
  all_sound = all_sound and is_sound
end
os.exit(all_sound, true)
