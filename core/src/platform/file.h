/* Whole files: mapping one to read it, and replacing one in a single step.
 *
 * The functions that return an int return 0, or an errno. A directory is EISDIR, and ENODEV stands
 * for anything else that is not a regular file: a pipe, a socket or a device. */
#ifndef SCAL_PLATFORM_FILE_H
#define SCAL_PLATFORM_FILE_H

#include <stddef.h>

/* Maps a file for reading, and never waits for a writer. An empty file gives NULL and 0. */
int file_map(const char *path, const void **bytes, size_t *size);

void file_unmap(const void *bytes, size_t size);

/* Makes `bytes` the contents of the file at `path`, or of the one that a link there names. Nobody
 * gains access who had none to the old file. After 0 the new file is in place; after an error the
 * old one is untouched. Windows refuses, with EACCES, while the old file is mapped or open. */
int file_replace(const char *path, const char *bytes, size_t size);

#endif
