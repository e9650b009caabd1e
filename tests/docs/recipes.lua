-- Shell commands and build files install and build things, which `./dev packages` and the other
-- stages of CI do already. So such a block is not run again: it must say what CI does.
local files = require "docs.files"

local recipes = {}

-- The commands of a script, as lists of words without their quotes.
local function commands_of(script)
  local commands = {}
  local lines = ("\n" .. script):gsub("%s#[^\n]*", "\n"):gsub("\\\n", " "):gsub("[\"']", "")
  for command in lines:gmatch("[^\n;&|()]+") do
    local words = {}
    for word in command:gmatch("%S+") do words[#words + 1] = word end
    if #words > 0 then commands[#commands + 1] = words end
  end
  return commands
end

-- A name in capitals, such as DIR, stands for anything. The name of a variable stands for itself.
local function fits(word, actual)
  local pattern = word:gsub("%p", "%%%0"):gsub("%f[%w]%u%u+%f[%W]", ".+")
  local variable = word:match("^[%w_]+=")
  return actual:find("^" .. pattern .. "$") and (not variable or actual:find("^" .. variable))
end

-- CI may add words, such as an option that keeps an install out of the system's folders.
local function is_part_of(words, actual)
  local matched = 0
  for index, word in ipairs(actual) do
    if matched < #words and fits(words[matched + 1], word) then matched = matched + 1 end
    if index == 1 and matched == 0 then return false end
  end
  return matched == #words
end

local function is_run(words, scripts)
  if words[1] == ".ci/run" then return #words == 1 end
  if words[1] == "./dev" then
    return files.read("dev"):find("\ncommand_" .. (words[2] or "") .. "()", 1, true)
  end
  for _, script in ipairs(scripts) do
    for _, actual in ipairs(commands_of(script.text)) do
      if is_part_of(words, actual) then return true end
    end
  end
end

-- Each returns nothing, or what is wrong.

function recipes.sh(text, scripts)
  scripts = scripts or files.find({ "dev", ".ci", "tests/packages/run" }, "")
  for _, words in ipairs(commands_of(text)) do
    if not is_run(words, scripts) then return "CI does not run: " .. table.concat(words, " ") end
  end
end

function recipes.meson(text, builds)
  local known = {}
  for _, build in ipairs(builds or files.find({ "tests/packages" }, "meson%.build$")) do
    for line in build.text:gmatch("%S[^\n]*") do known[line] = true end
  end
  for line in text:gmatch("%S[^\n]*") do
    if not known[line] then return "CI does not build with: " .. line end
  end
end

function recipes.cmake(text)
  return recipes.meson(text, files.find({ "tests/packages" }, "CMakeLists%.txt$"))
end

return recipes
