std = "lua54"
max_line_length = 100
include_files = { ".ci/layers", "**/*.lua", "*.rockspec", ".luacheckrc" }
exclude_files = { "build" }

files["tests/lua"] = { std = "+busted" }
-- Declarations have parameters and no bodies, and stand in tables that nothing reads.
files["lua/annotations"] = { unused = false }
