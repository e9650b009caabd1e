/* A scal_writer for a stdio stream. It is inline, so that a FILE never passes from the host's C
 * library to another, as it could on Windows. */
#ifndef SCAL_FILE_WRITER_H
#define SCAL_FILE_WRITER_H

#include "scal/status.h"

#include <stdio.h>

SCAL_BEGIN_DECLARATIONS

static inline scal_status scal_private_write_file(void *file, const char *bytes, size_t length) {
    return length == 0 || fwrite(bytes, 1, length, (FILE *)file) == length
               ? SCAL_OK
               : scal_fail(SCAL_FILE_ERROR, "cannot write to the stream");
}

/* A writer to `file`, which it neither flushes nor closes. A short write is SCAL_FILE_ERROR. */
static inline scal_writer scal_file_writer(FILE *file) {
    const scal_writer writer = {scal_private_write_file, file};
    return writer;
}

SCAL_END_DECLARATIONS

#endif
