#!/bin/sh
# Usage: check_inventory.sh PROGRAM
set -eu
output=$("$1")
test "$output" = "3 potion of moderate healing
1 rope
first of 2: potion of moderate healing
the terrain is over budget"
