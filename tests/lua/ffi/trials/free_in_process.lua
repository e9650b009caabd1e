-- Frees what the C library allocated, in a process whose allocator may have been replaced.
local process = require("scal.ffi").process()
local copy = process:func("strdup", "pointer", { "string" })("text")
process:func("free", "void", { "pointer" })(copy)
io.write("freed")
