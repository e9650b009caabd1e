local runner = require "examples.runner"

describe("examples/frame_loop.lua", function()
  -- The same world in tables, with every pair of balls compared.
  local function contacts_by_frame()
    local balls, contacts = {}, {}
    for id = 1, 200 do balls[id] = { id * 37 % 400, id * id % 400, id % 7 - 3, id % 5 - 2 } end
    for frame = 1, 120 do
      contacts[frame] = 0
      for id, ball in ipairs(balls) do
        for axis = 1, 2 do
          local next_place = ball[axis] + ball[axis + 2]
          if next_place < 0 or next_place > 399 then ball[axis + 2] = -ball[axis + 2] end
          ball[axis] = ball[axis] + ball[axis + 2]
        end
        for other = 1, id - 1 do
          if (ball[1] - balls[other][1]) ^ 2 + (ball[2] - balls[other][2]) ^ 2 <= 100 then
            contacts[frame] = contacts[frame] + 1
          end
        end
      end
    end
    return contacts
  end

  it("finds every contact, in an arena that does not grow", function()
    local output, expected = runner.run("frame_loop"), contacts_by_frame()
    local arena, rows = runner.figures(output, "frame"), 0
    for frame, contacts, bytes in output:gmatch("\n +(%d+) +(%d+) +(%d+)") do
      assert.equal(expected[tonumber(frame)], tonumber(contacts))
      assert.is_true(arena.peak < 2 * tonumber(bytes))
      rows = rows + 1
    end
    assert.equal(6, rows)
    assert.equal(0, arena.used)
  end)
end)

describe("examples/leaderboard.lua", function()
  it("ranks as a sorted table does", function()
    local best, names = {}, {}
    for game = 1, 5000 do
      local name = "player-" .. game % 1000
      best[name] = math.max(best[name] or 0, game * game % 9973)
    end
    for name in pairs(best) do names[#names + 1] = name end
    table.sort(names, function(a, b) return best[a] > best[b] or best[a] == best[b] and a < b end)

    local output, shown = runner.run("leaderboard"), {}
    for place, name, score in output:gmatch("\n +(%d+)  (%S+) +(%d+)") do
      assert.same({ names[tonumber(place)], best[name] }, { name, tonumber(score) })
      shown[#shown + 1] = name
    end
    assert.same({ 8, names[1], "player-42" }, { #shown, shown[1], shown[7] })
    assert.matches("player%-42 is in place 1\n$", output)
  end)
end)

describe("examples/lru_cache.lua", function()
  it("keeps the regulars until they expire, and stays within its limit", function()
    local output = runner.run("lru_cache")
    local hits, misses, expiries, evictions, kept = output:match(
      "^(%d+) hits, (%d+) misses, (%d+) expiries, (%d+) evictions, (%d+) sessions kept")
    assert.same({ "2960", "1040", "20" }, { hits, misses, expiries }) -- no regular is evicted
    assert.equal(1020, evictions + kept)
    local pool = runner.figures(output, "cache")
    assert.is_true(pool.reserved <= 256 << 10 and pool.peak > 200 << 10)
  end)
end)

describe("examples/shortest_paths.lua", function()
  it("prefers a short way round to a long direct road", function()
    assert.equal([[
Ash       0  Ash
Birch     4  Ash > Birch
Cedar     9  Ash > Birch > Cedar
Dogwood  17  Ash > Birch > Cedar > Dogwood
Elm      20  Ash > Birch > Cedar > Dogwood > Elm
Fir      26  Ash > Birch > Cedar > Dogwood > Elm > Fir
Yew      no route
Zelkova  no route
]], runner.run("shortest_paths"))
  end)
end)

describe("examples/policies.lua", function()
  it("shows each level where its policy puts it", function()
    local rows = {}
    for row in runner.run("policies"):gmatch("\n  ([^\n]+)") do
      rows[#rows + 1] = row:gsub("  +", "|"):gsub(" > ", ">")
    end
    assert.same({
      "red|red>red>red>red",
      "scoped(red, green)|red>green>green>green",
      "scoped(red, green, blue)|red>green>blue>blue",
      "red, storing a green vector|red>red",
      "red, storing a table|red>heap",
      "red, storing a green vector|red>heap",
      "red, storing one whose copies follow|red>green",
      "propagate|copy|move|assign|assign a gift|swap",
      "never|heap>heap|heap>heap|green>green|green>green|green>green",
      "pmr|heap>heap|red>red|green>green|green>green|green>green",
      "on_copy_construction|red>red|red>red|green>green|green>green|green>green",
      "on_move_assignment|red>red|red>red|green>green|red>red|red>red",
      "on_copy_assignment|red>red|red>red|red>red|red>red|red>red",
    }, rows)
  end)
end)
