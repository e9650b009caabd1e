/* Shared libraries, loaded at run time. One that has been loaded stays until the process ends. */
#ifndef SCAL_PLATFORM_LOADER_H
#define SCAL_PLATFORM_LOADER_H

#include <stdbool.h>

/* Loads a library, and binds all its symbols at once. A NULL `name` stands for the whole process,
 * in which a name is found as the program itself would find it; on Windows, in the first module
 * that exports it. On NULL, `*reason` says why, until this thread's next call of the loader. */
void *loader_open(const char *name, const char **reason);

/* The address of a symbol, or NULL with a `*reason` as above. */
void *loader_find(void *library, const char *symbol, const char **reason);

/* Whether the symbol at `address` is known to be a variable. Not every system can tell. */
bool loader_is_variable(void *address);

#endif
