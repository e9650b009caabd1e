local check = require "support.check"
local scal = require "scal"
local specimens = require "support.specimens"

local OCCASIONS = { "copy_construct", "move_construct", "copy_assign", "move_assign", "swap" }

local PRESETS = {
  never = "",
  pmr = "move_construct",
  on_copy_construction = "copy_construct move_construct",
  on_move_assignment = "copy_construct move_construct move_assign swap",
  on_copy_assignment = table.concat(OCCASIONS, " "),
}

local function policy_numbered(bits)
  local policy = {}
  for index, occasion in ipairs(OCCASIONS) do
    policy[occasion] = bits >> index - 1 & 1 == 1 or nil
  end
  return policy
end

-- Fails unless each level of `container` is where `chain`, a list of resources, puts it.
local function require_chain(chain, container, level)
  level = level or 1
  assert(scal.resource_of(container) == chain[math.min(level, #chain)], "a level is misplaced")
  for key, value in pairs(container) do
    if check.is_container(key) then require_chain(chain, key, level + 1) end
    if check.is_container(value) then require_chain(chain, value, level + 1) end
  end
end

local function new_chain(length)
  return check.list(length, function() return scal.tracker() end)
end

local function allocator_of(chain, propagate)
  return scal.allocator({ propagate = propagate, table.unpack(chain) })
end

local HEAP = { scal.heap }

-- Each acts on `to` and `from`. It returns what now has the contents of `from` and of `to`, and
-- whether `from` is left empty.
local ACTS = {
  copy_construct = function(_, from) return scal.copy(from) end,
  move_construct = function(_, from) return scal.move(from), nil, true end,
  copy_assign = function(to, from) return scal.assign(to, from) or to end,
  move_assign = function(to, from) return scal.assign(to, scal.give(from)) or to, nil, true end,
  swap = function(to, from) return scal.swap(to, from) or to, from end,
}

-- Checks one occasion. `policies` are those of the two sides, as scal.allocator takes them.
local function verify(specimen, occasion, length, policies, propagates)
  local near, far = new_chain(length), new_chain(length)
  local to = specimen:make(allocator_of(near, policies[1]), 2, 10)
  local from = specimen:make(allocator_of(far, policies[2]), 3)
  local old, new = check.picture(to), check.picture(from)
  local result, other, is_emptied = ACTS[occasion](to, from)
  assert(check.picture(result) == new, occasion)
  require_chain(propagates and far or occasion:find("construct") and HEAP or near, result)
  assert(check.picture(from) == (other and old or is_emptied and specimen.kind .. "{}" or new))
  require_chain(other and propagates and near or far, from)
  for _, chain in ipairs({ near, far }) do
    for _, tracker in ipairs(chain) do tracker:close() end
  end
end

describe("the policy decides where the contents end up", function()
  for bits = 0, 31 do
    local policy, names = policy_numbered(bits), {}
    for _, occasion in ipairs(OCCASIONS) do names[#names + 1] = policy[occasion] and occasion end
    it(("with {%s}"):format(table.concat(names, ", ")), function()
      for index, specimen in ipairs(specimens.all) do
        -- Over the 32 policies, each specimen meets each flag both ways, with each length of chain.
        if (index + bits // 4) % (check.is_eager and 12 or 3) == 0 then
          for _, occasion in ipairs(OCCASIONS) do
            verify(specimen, occasion, 1 + (index // 3 + bits) % 3, { policy, policy },
              policy[occasion])
          end
        end
      end
    end)
  end

  for preset, words in pairs(PRESETS) do
    it(("with the preset %s"):format(preset), function()
      for _, occasion in ipairs(OCCASIONS) do
        verify(specimens.named["vector of records"], occasion, 2, { preset, preset },
          check.set(words)[occasion])
      end
    end)
  end

  it("with no policy, and with fields that are false", function()
    local all_false = {}
    for _, occasion in ipairs(OCCASIONS) do all_false[occasion] = false end
    for _, occasion in ipairs(OCCASIONS) do
      verify(specimens.named["list of records"], occasion, 1, {}, false)
      verify(specimens.named["list of records"], occasion, 1, { all_false, all_false }, false)
    end
  end)

  it("and in an assignment or a swap both sides must agree", function()
    for _, occasion in ipairs({ "copy_assign", "move_assign", "swap" }) do
      for _, specimen in ipairs(specimens.plain) do
        verify(specimen, occasion, 1, { "on_copy_assignment", "never" }, false)
        verify(specimen, occasion, 1, { "never", "on_copy_assignment" }, false)
      end
    end
  end)
end)

describe("a new container", function()
  it("gets the allocator that a _construct field holds", function()
    local copies, moves = new_chain(1), new_chain(2)
    local source = allocator_of(new_chain(1),
      { copy_construct = copies[1], move_construct = allocator_of(moves) }):from({ { 1 } })
    require_chain(copies, scal.copy(source))
    require_chain(moves, scal.move(source))
  end)

  it("gets the allocator that the call names, whatever the policy", function()
    for preset in pairs(PRESETS) do
      local target, source = new_chain(2), allocator_of(new_chain(1), preset):from({ { 1 } })
      require_chain(target, scal.copy(source, allocator_of(target)))
      require_chain({ target[1] }, scal.move(source, target[1]))
    end
  end)
end)

describe("a copy assignment leaves exact counters", function()
  local TEXTS = { "short", check.LONG, check.LONG:rep(9) }
  for preset, words in pairs(PRESETS) do
    it("under " .. preset, function()
      for _, kind in ipairs({ "vector", "deque", "list", "tuple", "map", "unordered_map",
        "set" }) do
        for _, old in ipairs(TEXTS) do
          for _, new in ipairs(TEXTS) do
            local near, far = scal.tracker(), scal.tracker()
            local function make(tracker, text)
              local allocator = allocator_of({ tracker }, preset)
              return allocator[kind](allocator, { text })
            end
            local to, from = make(near, old), make(far, new)
            local one = far:stats().used
            scal.assign(to, from)
            assert(to == from and check.picture(to):find(new, 1, true))
            local follows = check.set(words).copy_assign
            assert(near:stats().used == (follows and 0 or one), kind)
            assert(far:stats().used == (follows and 2 * one or one), kind)
          end
        end
      end
    end)
  end
end)
