#!/bin/sh
# Usage: check_checkers.sh COMMAND...
# The command runs misuse.c under a memory checker that exits with 99 when it finds a mistake.
for resource in arena pool; do
  "$@" $resource nothing || { echo "a false alarm in the $resource"; exit 1; }
  for mistake in overrun after-free after-reset; do
    "$@" $resource $mistake 2>/dev/null
    [ $? = 99 ] || { echo "not seen in the $resource: $mistake"; exit 1; }
  done
done
