// mimalloc is loaded at run time: linking it would replace malloc for every other contender.
#ifndef SCAL_BENCH_MIMALLOC_HPP
#define SCAL_BENCH_MIMALLOC_HPP

#include "harness.hpp"

#include <dlfcn.h>

template <typename Function> Function *from_mimalloc(const char *name) {
    static void *const library = dlopen("libmimalloc.so.2", RTLD_NOW | RTLD_LOCAL);
    void *function = library != nullptr ? dlsym(library, name) : nullptr;
    require(function != nullptr, "could not load libmimalloc.so.2");
    return reinterpret_cast<Function *>(function);
}

#endif
