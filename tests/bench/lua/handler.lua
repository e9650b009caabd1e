-- The README's request handler, JSON text in and out, against the same with lua-cjson and tables.
local cjson = require "cjson"
local json = require "scal.json"
local kit = require "kit"
local scal = require "scal"

local function in_arena(body)
  local arena <close> = scal.arena({ name = "request", limit = 8 << 20 })
  local order = json.decode(body, arena)
  local total = 0
  for _, price, quantity in scal.rows(order.items, "price", "quantity") do
    total = total + price * quantity
  end
  order.total = total
  scal.push(order.items, { sku = "GIFT", price = 0, quantity = 1 })
  return json.encode(order)
end

local function in_tables(body)
  local order = cjson.decode(body)
  local total = 0
  for _, item in ipairs(order.items) do total = total + item.price * item.quantity end
  order.total = total
  table.insert(order.items, { sku = "GIFT", price = 0, quantity = 1 })
  return cjson.encode(order)
end

-- Written by hand, so that neither side has touched memory for it. One item in four has a note.
local function body_of(bytes)
  math.randomseed(42)
  local word, items = kit.random_word, {}
  local head = ('{"user":"%s","address":{"street":"%s","city":"%s"},"items":['):format(
    word(), word(), word())
  local length = #head
  while length < bytes - 64 do
    local note = math.random(4) == 1 and (',"note":"%s %s"'):format(word(), word()) or ""
    items[#items + 1] = ('{"sku":"B-%d","name":"%s","price":%.2f,"quantity":%d,"tags":["%s"]%s}')
      :format(math.random(99999), word(), math.random(99999) / 100, math.random(9), word(), note)
    length = length + #items[#items] + 1
  end
  return head .. table.concat(items, ",") .. "]}"
end

-- So many requests that their bodies add up to `per_element` bytes for each element.
local function requests(size, per_element, body) return size * per_element // #body + 1 end

local function serving(handle, body, count)
  return function()
    for _ = 1, count do handle(body) end
  end
end

local function time_row(label, bytes)
  return {
    name = "request of " .. label .. ": time", peer = "lua-cjson, tables", unit = "us",
    target = 1.5,
    both = function(size)
      local body = body_of(bytes)
      assert(json.decode(in_arena(body)).total - cjson.decode(in_tables(body)).total < 0.01)
      local count = requests(size, 4, body)
      return kit.best_times(count * 1e3, serving(in_arena, body, count),
        serving(in_tables, body, count))
    end,
  }
end

-- Of the whole process, which is all that differs between the two sides.
local function peak_memory(handle, size, body)
  serving(handle, body, requests(size, 30, body))()
  return kit.peak_resident_bytes() / 1e6
end

-- The slowest request of a program that also holds a record for every tenth element. It serves so
-- many that the garbage of either side outweighs those, and every phase of a cycle comes.
local function worst_pause(handle, size, body)
  local held = kit.records_in_tables(size // 10)
  collectgarbage()
  local worst = 0
  for _ = 1, requests(size, 60, body) do
    local start = os.clock()
    handle(body)
    worst = math.max(worst, os.clock() - start)
  end
  return #held > 0 and worst * 1e3 or 0
end

local row = kit.rows_of(in_arena, in_tables, "lua-cjson, tables")

local function separate_row(label, bytes, figure, unit, measure)
  return row("request of " .. label .. ": " .. figure, unit, function(handle, size)
    return measure(handle, size, body_of(bytes))
  end)
end

return {
  time_row("1 KB", 1000),
  time_row("1 MB", 1000000),
  separate_row("1 MB", 1000000, "peak memory", "MB", peak_memory),
  separate_row("1 KB", 1000, "worst pause", "ms", worst_pause),
  separate_row("1 MB", 1000000, "worst pause", "ms", worst_pause),
}
