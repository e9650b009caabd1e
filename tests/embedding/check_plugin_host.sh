#!/bin/sh
# Usage: check_plugin_host.sh PROGRAM. Runs a build of examples/plugin_host.c and checks its output.
set -eu
output=$("$1")
printf '%s\n' "$output"
for line in \
    'counter  ok' \
    'runaway  not enough memory' \
    'vandal   vandal:1: scal: bad argument: this map is lent by the host.*' \
    'reader   ok' \
    '.*be = 2, .*total = 6.*' \
    '  runaway +pool +[0-9]{5} +(9[0-9]|10[0-4])[0-9]{4} +[0-9]+ +1048576 +[0-9]+'; do
    printf '%s\n' "$output" | grep -Eqx -e "$line" || { echo "missing: $line" >&2 && exit 1; }
done
