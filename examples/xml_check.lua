-- Checks an XML file with expat, whose memory all comes from a pool with a limit: no file can make
-- it take more.
-- Usage: lua5.4 xml_check.lua [FILE [LIMIT]]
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

---Expat's XML_Memory_Handling_Suite: a struct of three function pointers.
---@param resource scal.Resource
---@return string
local function memory_suite(resource)
  local hooks, address = ffi.hooks(resource), ffi.address
  return string.pack("TTT", address(hooks.malloc), address(hooks.realloc), address(hooks.free))
end

---@param file file*
---@param limit integer
---@return boolean is_well_formed
---@return string message
local function check(file, limit)
  local over_limit = ("expat needs more than the limit of %d bytes"):format(limit)
  local pool <close> = scal.pool({ name = "expat", limit = limit }) -- closing it frees the parser
  local parser = create(scal.null, memory_suite(pool), scal.null)
  if not parser then return false, over_limit end
  repeat
    local chunk, reason = file:read(CHUNK_SIZE)
    if reason then return false, reason end
    if parse(parser, chunk, chunk and #chunk or 0, chunk and 0 or 1) == 0 then
      local code = error_code(parser)
      if code == XML_ERROR_NO_MEMORY then return false, over_limit end
      local line, column = line_number(parser), column_number(parser) + 1
      return false, ("line %d, column %d: %s"):format(line, column, error_text(code))
    end
  until not chunk
  return true, ("well-formed; expat held at most %d bytes"):format(pool:stats().peak)
end

---@param message string
local function fail(message)
  io.stderr:write(message, "\n")
  os.exit(false, true)
end

local path = arg[1] or "/usr/share/xml/iso-codes/iso_639-3.xml"
local limit = math.tointeger(tonumber(arg[2] or 256 << 10))
if not limit or limit < 1 or arg[3] then fail("Usage: xml_check.lua [FILE [LIMIT in bytes]]") end
local file <close>, reason = io.open(path, "rb")
if not file then fail(reason) end
local is_well_formed, message = check(file, limit)
if not is_well_formed then fail(path .. ": " .. message) end
print(path .. ": " .. message)
