#!/bin/sh
# An ignored status draws a warning with SCAL_WARN_UNUSED_RESULT, and only with it.
# Usage: check_unused_result.sh INCLUDE_DIRECTORY COMPILER...
set -eu
include=$1
shift

# compile STATEMENT COMPILER [OPTION...]
compile() {
    statement=$1
    shift
    printf '#include <scal/scal.h>\nvoid f(scal_container *c) { %s; }\n' "$statement" |
        "$@" -x c -S -o /dev/null -Wall -Wextra -Wpedantic -Werror -I "$include" - 2>&1
}

compile 'scal_clear(c)' "$@"
compile 'if (scal_clear(c) != SCAL_OK) scal_release(c)' "$@" -DSCAL_WARN_UNUSED_RESULT
compile 'scal_clear(c)' "$@" -DSCAL_WARN_UNUSED_RESULT | grep -q unused-result
