#include "platform/loader.h"

#include "platform/windows/system.h"
#include "support/support.h"

#include <psapi.h>
#include <stdio.h>

enum { MESSAGE_SIZE = 200, MOST_MODULES = 1024 };

/* Its address stands for the whole process, which has no handle of its own. */
static char whole_process;

static void *with_reason(void *found, const char *name, DWORD error, const char **reason) {
    static _Thread_local char message[2 * MESSAGE_SIZE];
    if (found != NULL) {
        return found;
    }
    char cause[MESSAGE_SIZE];
    DWORD length = FormatMessageA(FORMAT_MESSAGE_FROM_SYSTEM | FORMAT_MESSAGE_IGNORE_INSERTS, NULL,
                                  error, 0, cause, sizeof cause, NULL);
    /* The text ends with a line break. */
    while (length != 0 && (unsigned char)cause[length - 1] <= ' ') {
        length--;
    }
    (void)snprintf(message, sizeof message, "%.150s: %.*s (error %lu)", name, (int)length, cause,
                   error);
    *reason = message;
    return NULL;
}

void *loader_open(const char *name, const char **reason) {
    if (name == NULL) {
        return &whole_process;
    }
    /* Otherwise a damaged library would open a dialog box. */
    DWORD mode = 0;
    (void)SetThreadErrorMode(SEM_FAILCRITICALERRORS, &mode);
    HMODULE library = LoadLibraryA(name);
    DWORD error = GetLastError();
    (void)SetThreadErrorMode(mode, NULL);
    return with_reason(library, name, error, reason);
}

static void *find_in(HMODULE library, const char *symbol) {
    return (void *)(uintptr_t)GetProcAddress(library, symbol);
}

static void *find_anywhere(const char *symbol) {
    HMODULE modules[MOST_MODULES];
    DWORD size = 0;
    if (!K32EnumProcessModules(GetCurrentProcess(), modules, sizeof modules, &size)) {
        return NULL;
    }
    void *address = NULL;
    size_t count = size_min(size, sizeof modules) / sizeof(HMODULE);
    for (size_t index = 0; address == NULL && index < count; index++) {
        address = find_in(modules[index], symbol);
    }
    return address;
}

void *loader_find(void *library, const char *symbol, const char **reason) {
    void *address = library == &whole_process ? find_anywhere(symbol) : find_in(library, symbol);
    return with_reason(address, symbol, ERROR_PROC_NOT_FOUND, reason);
}

bool loader_is_variable(void *address) {
    const DWORD runnable =
        PAGE_EXECUTE | PAGE_EXECUTE_READ | PAGE_EXECUTE_READWRITE | PAGE_EXECUTE_WRITECOPY;
    MEMORY_BASIC_INFORMATION region;
    return VirtualQuery(address, &region, sizeof region) != 0 && (region.Protect & runnable) == 0;
}
