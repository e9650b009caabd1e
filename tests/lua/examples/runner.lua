local runner = {}

local function quote(word) return "'" .. word:gsub("'", [['\'']]) .. "'" end

-- Runs examples/NAME.lua in a process of its own. Returns all that it printed, and its success.
function runner.try(name, ...)
  local words = { os.getenv("SCAL_LUA") or "lua5.4", "examples/" .. name .. ".lua", ... }
  for index, word in ipairs(words) do words[index] = quote(word) end
  local process = assert(io.popen(table.concat(words, " ") .. " 2>&1"))
  return process:read("a"), process:close() == true
end

function runner.run(name, ...)
  local output, succeeded = runner.try(name, ...)
  assert(succeeded, output)
  return output
end

-- The figures of one resource in a printed report.
function runner.figures(output, name)
  local used, peak, reserved = output:match("\n *" .. name .. " +%a+ +(%d+) +(%d+) +(%d+)")
  assert(used, "no report of " .. name .. " in:\n" .. output)
  return { used = tonumber(used), peak = tonumber(peak), reserved = tonumber(reserved) }
end

return runner
