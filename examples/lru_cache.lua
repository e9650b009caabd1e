-- A cache with a budget in bytes: when its pool is full, the least recently used entries go.
-- Usage: lua5.4 lru_cache.lua
local scal = require "scal"

local pool <close> = scal.pool({ name = "cache", limit = 256 << 10 })
local cache = pool:unordered_map() -- keeps insertion order, so its first key is the oldest
local evictions = 0

---Stores an entry as the newest, evicting others until it fits.
---@param key string
---@param text string
local function store(key, text)
  scal.erase(cache, key)
  while true do
    local is_stored, problem = pcall(scal.put, cache, key, text)
    if is_stored then return end
    if #cache == 0 or not tostring(problem):find("scal: no memory") then error(problem, 0) end
    -- Each refusal costs a garbage collection, so make room for more than one entry.
    for _ = 0, #cache // 8 do
      scal.erase(cache, (scal.first(cache)))
      evictions = evictions + 1
    end
  end
end

---Stands for something slow.
---@param path string
---@return string page of 1 to 4 KiB
local function render(path) return path:rep((1 + path:byte(-1) % 4) * 1024 // #path) end

local hits, misses = 0, 0

---@param path string
---@return string page
local function fetch(path)
  local page = cache[path]
  if page then hits = hits + 1 else misses = misses + 1 end
  page = page or render(path)
  store(path, page)
  return page
end

-- Three requests in four are for 20 popular pages. The others are never repeated.
for request = 1, 4000 do
  local path = request % 4 == 0 and "/archive/" .. request or "/news/" .. request // 4 % 20
  assert(fetch(path) == render(path))
end

print(("%d hits, %d misses, %d evictions, %d pages kept"):format(hits, misses, evictions, #cache))
print("\n" .. pool:report())
