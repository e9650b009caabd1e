#include "platform/loader.h"

#include <dlfcn.h>
#include <stddef.h>

#ifdef __GLIBC__
#include <link.h>
#endif

/* Reading the message also clears it, so the host does not find it later. */
static void *with_reason(void *found, const char **reason) {
    if (found == NULL) {
        const char *message = dlerror();
        *reason = message != NULL ? message : "its address is null";
    }
    return found;
}

void *loader_open(const char *name, const char **reason) {
    /* With lazy binding, a symbol that is missed later would end the process. */
    return with_reason(dlopen(name, RTLD_NOW | RTLD_LOCAL), reason);
}

void *loader_find(void *library, const char *symbol, const char **reason) {
    return with_reason(dlsym(library, symbol), reason);
}

bool loader_is_variable(void *address) {
#ifdef __GLIBC__
    Dl_info info;
    void *entry = NULL;
    /* A thread-local variable lies in no library. */
    return dladdr1(address, &info, &entry, RTLD_DL_SYMENT) == 0 ||
           (entry != NULL && ELF64_ST_TYPE(((const ElfW(Sym) *)entry)->st_info) == STT_OBJECT);
#else
    (void)address;
    return false;
#endif
}
