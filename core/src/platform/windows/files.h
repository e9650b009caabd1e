/* What reading and replacing a file share. The functions that return an int return 0, or an errno.
 * Paths are in the code page of the process, as those of fopen() and io.open are. */
#ifndef SCAL_WINDOWS_FILES_H
#define SCAL_WINDOWS_FILES_H

#include "platform/windows/system.h"

/* The errno that is nearest to GetLastError(). Never 0. */
int files_last_error(void);

/* Opens a regular file that exists, and shuts nobody else out of it. */
int files_open_regular(const char *path, DWORD access, HANDLE *file);

#endif
