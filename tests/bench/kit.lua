-- What the rows in lua/ share. A row is
--   { name, peer = its name, unit, target = the least peer/scal ratio (optional),
--     ours = function(size), theirs = function(size) }
-- and each of the two functions runs in a process of its own and returns one figure. A row whose
-- two sides are close has `both = function(size)` in their place, which returns the two figures.
-- One whose figures are the same in every run has `is_exact = true`, and is run once.
local kit = {}

-- The CPU time of `work`, in nanoseconds for each of `count` elements.
function kit.time(count, work)
  local start = os.clock()
  work()
  return (os.clock() - start) * 1e9 / count
end

-- The same for work that can be repeated: the best of a few runs.
function kit.best_time(count, work)
  local best = math.huge
  for _ = 1, 5 do best = math.min(best, kit.time(count, work)) end
  return best
end

-- The best times of two jobs that take short turns, so that both meet the machine's quiet moments.
function kit.best_times(count, ours, theirs, turns)
  local best = { math.huge, math.huge }
  for _ = 1, turns or 10 do
    for side, work in ipairs({ ours, theirs }) do
      collectgarbage()
      best[side] = math.min(best[side], kit.time(count, work))
    end
  end
  return best[1], best[2]
end

local function status_bytes(field)
  local status <close> = assert(io.open("/proc/self/status"))
  return tonumber(status:read("a"):match(field .. ":%s*(%d+) kB")) * 1024
end

function kit.resident_bytes()
  collectgarbage()
  return status_bytes("VmRSS")
end

function kit.peak_resident_bytes() return status_bytes("VmHWM") end

-- The most bytes by which the resident set grows during `work`.
function kit.peak_growth(work)
  local before = kit.resident_bytes()
  -- Makes the kernel forget the peak so far.
  local peak <close> = io.open("/proc/self/clear_refs", "w")
  if peak then peak:write("5"):flush() end
  work()
  return math.max(kit.peak_resident_bytes() - before, 1)
end

-- For two ways to write one program: returns a function that makes a row for each figure of it.
-- That row calls `measure(way, size)`.
function kit.rows_of(ours, theirs, peer)
  return function(name, unit, measure, target)
    return {
      name = name, peer = peer, unit = unit, target = target,
      ours = function(size) return measure(ours, size) end,
      theirs = function(size) return measure(theirs, size) end,
    }
  end
end

-- Runs `work(tick)`, and returns the longest time between two ticks, in microseconds.
function kit.longest_gap(work)
  local worst, previous = 1e-6, nil
  work(function()
    local now = os.clock()
    worst, previous = math.max(worst, now - (previous or now)), now
  end)
  return worst * 1e6
end

-- A list of `make(i)`, from the same random numbers in every process.
function kit.list(size, make)
  math.randomseed(42)
  local list = {}
  for i = 1, size do list[i] = make(i) end
  collectgarbage()
  return list
end

function kit.random_integer() return math.random(0) end

function kit.random_word()
  local letters = {}
  for i = 1, math.random(6, 20) do letters[i] = math.random(97, 122) end
  return string.char(table.unpack(letters))
end

-- The records that the memory and collector rows are about.
function kit.records_in_tables(size)
  local db = {}
  for i = 1, size do
    db[i] = { id = i, name = "user-" .. i, score = i / 2, tags = { "a", "b", i } }
  end
  return db
end

function kit.records_in(arena, size)
  local db, push = arena:vector(), require("scal").push
  for i = 1, size do
    push(db, { id = i, name = "user-" .. i, score = i / 2, tags = { "a", "b", i } })
  end
  return db
end

return kit
