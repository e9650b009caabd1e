-- Prints the figures of one side, from a fresh process: measure.lua GROUP ROW SIDE SIZE
package.path = arg[0]:gsub("[^/]*$", "?.lua;") .. package.path
local row = require("lua." .. arg[1])[tonumber(arg[2])]
print(row[arg[3]](math.tointeger(arg[4])))
