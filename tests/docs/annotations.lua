-- Reads the classes that LuaLS annotations declare.
local annotations = {}

local function declare(classes, name)
  classes[name] = classes[name] or { name = name, members = {} }
  return classes[name]
end

local function read_file(text, classes)
  local class, comment, members_of = nil, "", {}
  for line in text:gmatch("(.-)\n") do
    local meta = line:match("^%-%-%-@meta (scal.*)")
    local name, parent = line:match("^%-%-%-@class ([%w.]+):? ?([%w.]*)")
    local variable = line:match("^local (%w+) = {}")
    local field, description = line:match("^%-%-%-@field ([%w_]+)%?? %S+(.*)")
    local owner, member, parameters = line:match("^function (%w+)[.:]([%w_]+)%((.*)%)")
    local borrower, borrowed = line:match("^(%w+)%.([%w_]+) = scal%.%2$")
    if meta or name then
      class = declare(classes, meta or name)
      class.parent = parent ~= "" and parent or class.parent
    elseif variable then
      members_of[variable] = class.members
    elseif field then
      class.members[field] =
        { comment = "---" .. description:sub(2), parameters = "", is_field = true }
    elseif owner then
      assert(members_of[owner], line)[member] = { comment = comment, parameters = parameters }
    elseif borrower then
      assert(members_of[borrower], line)[borrowed] = {}
    elseif line:find("^%-%-%-@alias") then
      declare(classes, line:match("alias (%S+)"))
    end
    comment = line:find("^%-%-%-") and comment .. line .. "\n" or ""
  end
end

-- Maps the name of each class, alias and module to its `members` and the name of its `parent`. A
-- member has a `comment` and `parameters`, unless it is a function of scal that serves as a method.
function annotations.read(sources)
  local classes = {}
  for _, source in ipairs(sources) do read_file(source.text, classes) end
  return classes
end

-- Maps each member of a class, inherited ones too, to the name of the class that declares it.
function annotations.members(classes, name)
  local members, class = {}, classes[name]
  while class do
    for member in pairs(class.members) do members[member] = members[member] or class.name end
    class = classes[class.parent]
  end
  return members
end

return annotations
