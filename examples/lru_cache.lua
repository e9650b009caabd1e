-- A cache of sessions with a budget in bytes. A session expires when it has been idle too long, and
-- when the pool is full, those that were used least recently go.
-- Usage: lua5.4 lru_cache.lua
local scal = require "scal"

local IDLE_LIMIT = 300

-- The cache makes room itself, so a refusal need not wait for a garbage collection.
local pool <close> = scal.pool({ name = "cache", limit = 256 << 10, collect = false })
local sessions = pool:unordered_map() -- its first key is the one that was touched longest ago
local hits, misses, expiries, evictions = 0, 0, 0, 0

---Stores a session as the newest, evicting others until it fits.
---@param id string
---@param session table
local function store(id, session)
  while true do
    local is_stored, problem = pcall(scal.put, sessions, id, session)
    if is_stored then return end
    if #sessions == 0 or not problem:find("scal: no memory") then error(problem, 0) end
    evictions = evictions + scal.evict(sessions, 8)
  end
end

---Stands for something slow, such as a database.
---@param id string
---@return table session of 1 to 4 KiB
local function load_session(id)
  local profile = id:rep((1 + id:byte(-1) % 4) * 1024 // #id)
  return { user = "user of " .. id, profile = profile, roles = { "reader" } }
end

---@param id string
---@param now integer
---@return string user
local function visit(id, now)
  local expires = scal.get(sessions, id, "expires")
  if expires and expires > now then
    hits = hits + 1
    scal.touch(sessions, id)
  else
    misses, expiries = misses + 1, expiries + scal.erase(sessions, id)
    local session = load_session(id)
    session.expires = 0
    store(id, session)
  end
  scal.store(sessions, id, "expires", now + IDLE_LIMIT)
  return scal.get(sessions, id, "user")
end

-- Three requests in four come from 20 regulars, and the others from strangers. Halfway, all go to
-- lunch for long enough that their sessions expire.
for request = 1, 4000 do
  local id = request % 4 == 0 and "stranger-" .. request or "regular-" .. request // 4 % 20
  assert(visit(id, request > 2000 and request + IDLE_LIMIT or request) == "user of " .. id)
end

print(("%d hits, %d misses, %d expiries, %d evictions, %d sessions kept"):format(hits, misses,
  expiries, evictions, #sessions))
print("\n" .. pool:report())
