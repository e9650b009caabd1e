#include "scal/binding.h"
#include "support/support.h"

#include <stdarg.h>
#include <stdio.h>

enum { MESSAGE_SIZE = 320 };

static _Thread_local struct {
    char message[MESSAGE_SIZE];
    bool is_shortage;
} latest;

SCAL_PRINTF(1, 0) static void set_message(const char *format, va_list arguments) {
    /* An argument may be the previous message. */
    char message[MESSAGE_SIZE] = "";
    (void)vsnprintf(message, sizeof message, format, arguments);
    memcpy(latest.message, message, sizeof message);
    latest.is_shortage = false;
}

void error_set(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    set_message(format, arguments);
    va_end(arguments);
}

scal_status scal_fail(scal_status status, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    set_message(format, arguments);
    va_end(arguments);
    return status;
}

void error_mark_shortage(void) { latest.is_shortage = true; }

bool scal_error_is_shortage(void) { return latest.is_shortage; }

const char *scal_error_message(void) { return latest.message; }

const char *scal_status_name(scal_status status) {
    static const char *const names[] = {
        [SCAL_OK] = "ok",
        [SCAL_BAD_ARGUMENT] = "bad argument",
        [SCAL_OUT_OF_RANGE] = "out of range",
        [SCAL_NO_MEMORY] = "no memory",
        [SCAL_RELEASED] = "released",
        [SCAL_MODIFIED] = "modified",
        [SCAL_TOO_DEEP] = "too deep",
        [SCAL_READ_ONLY] = "read-only",
        [SCAL_CORRUPT] = "corrupt",
        [SCAL_FILE_ERROR] = "file error",
        [SCAL_CALLBACK_FAILED] = "callback failed",
        [SCAL_MALFORMED] = "malformed",
    };
    return (size_t)status < COUNT_OF(names) ? names[status] : "unknown status";
}

const char *scal_version(void) { return SCAL_VERSION; }
