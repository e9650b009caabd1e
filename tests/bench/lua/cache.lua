-- A cache of sessions with expiry and a budget of 16 MiB, in a program that also holds a million
-- tables. Both sides serve the same requests within the same budget, so the denser one hits more.
local kit = require "kit"
local scal = require "scal"

local IDLE_LIMIT = 400000

local function budget_of(size) return math.max(size * (16 << 20) // 1000000, 64 << 10) end

local function new_session(id, now, token_length)
  return { user = "user of " .. id, expires = now + IDLE_LIMIT, visits = 1,
    token = ("t"):rep(token_length) .. now, roles = { "reader", "buyer" } }
end

-- Each returns `visit(id, now, token_length)`, which says whether that was a hit.
local function cache_in_scal(budget)
  local pool = scal.pool({ limit = budget, collect = false })
  local sessions = pool:unordered_map()
  local get, put, store, touch, erase = scal.get, scal.put, scal.store, scal.touch, scal.erase
  return function(id, now, token_length)
    local expires = get(sessions, id, "expires")
    if expires then
      if expires > now then
        touch(sessions, id)
        store(sessions, id, "expires", now + IDLE_LIMIT)
        return true
      end
      erase(sessions, id)
    end
    local session = new_session(id, now, token_length)
    while not pcall(put, sessions, id, session) do assert(scal.evict(sessions, 64) > 0) end
    return false
  end, pool
end

-- The sessions are linked in order of use. Lua cannot count a table's bytes, so they are estimated:
-- a session with its links, its roles and its entry in the map take 450, and a string 25 more than
-- its length.
local function cache_in_tables(budget)
  local sessions, ring, used = {}, {}, 0
  ring.older, ring.newer = ring, ring
  local function bytes_of(session) return 525 + #session.id + #session.user + #session.token end
  local function drop(session)
    session.older.newer, session.newer.older = session.newer, session.older
    sessions[session.id], used = nil, used - bytes_of(session)
  end
  return function(id, now, token_length)
    local session = sessions[id]
    local is_hit = session ~= nil and session.expires > now
    if is_hit then
      local older, newer = session.older, session.newer
      older.newer, newer.older, session.expires = newer, older, now + IDLE_LIMIT
    else
      if session then drop(session) end
      session = new_session(id, now, token_length)
      session.id, sessions[id] = id, session
      used = used + bytes_of(session)
      while used > budget do drop(ring.newer) end
    end
    local newest = ring.older
    session.older, session.newer, newest.newer, ring.older = newest, ring, session, session
    return is_hit
  end
end

local function same_length() return 32 end

-- Of `size / 2` users, a few come often and most seldom.
local function serve(visit, size, first, last, token_length)
  local users, hits, random, floor = size // 2, 0, math.random, math.floor
  for now = first, last do
    if visit("session-" .. floor(random() ^ 5 * users), now, token_length()) then
      hits = hits + 1
    end
  end
  return hits
end

local function row(name, unit, measure, target)
  return kit.rows_of(cache_in_scal, cache_in_tables, "tables")(name, unit, function(new_cache, size)
    local ballast = kit.list(size, function(i) return { i } end)
    local figure = measure((new_cache(budget_of(size))), size)
    return #ballast == size and figure
  end, target)
end

local function time(visit, size)
  return kit.time(2 * size, function() serve(visit, size, 1, 2 * size, same_length) end)
end

local function peak_memory(visit, size)
  return kit.peak_growth(function() serve(visit, size, 1, 2 * size, same_length) end) / (1 << 20)
end

local function worst_pause(visit, size)
  local worst = 0
  for first = 1, 2 * size, 100 do
    worst = math.max(worst, kit.time(1e3, function()
      serve(visit, size, first, first + 99, same_length)
    end))
  end
  return worst
end

-- Ten times `size` requests, with tokens of 16 bytes to 2 KiB: the last tenth against the second.
local function endurance(name, unit, choose)
  local function mixed_length() return math.floor(16 * 128 ^ math.random()) end
  return {
    name = "cache, worn in: " .. name, peer = "scal, early on", unit = unit, target = 0.9,
    is_exact = true,
    both = function(size)
      local visit, pool = cache_in_scal(budget_of(size))
      local figures = {}
      math.randomseed(42)
      for tenth = 1, 10 do
        local hits
        local nanoseconds = kit.time(size, function()
          hits = serve(visit, size, (tenth - 1) * size + 1, tenth * size, mixed_length)
        end)
        figures[tenth] = choose(nanoseconds, 100 - 100 * hits / size, pool:stats().reserved / 1024)
      end
      return figures[10], figures[2]
    end,
  }
end

return {
  row("cache: time", "ns", time, 1.5),
  row("cache: peak memory", "MiB", peak_memory),
  row("cache: worst pause", "us", worst_pause),
  endurance("time", "ns", function(nanoseconds) return nanoseconds end),
  endurance("misses", "%", function(_, misses) return misses end),
  endurance("reserved", "KiB", function(_, _, reserved) return reserved end),
}
