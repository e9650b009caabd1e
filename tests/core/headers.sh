#!/bin/sh
# Usage: headers.sh INCLUDE_DIRECTORY LANGUAGE COMPILER [OPTION...]
set -eu
include=$1
language=$2
shift 2
for header in "$include"/scal/*.h; do
    printf '#include "%s"\n' "$header" |
        "$@" -x "$language" -fsyntax-only -Wall -Wextra -Wpedantic -Werror -I "$include" -
done
