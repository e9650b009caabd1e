/* A native function as a container's `compare`, `hash` or `equal`: the two members of its
 * struct native_function. Each element is one parameter, or a pointer and a size. */
#ifndef SCAL_FFI_ROLES_H
#define SCAL_FFI_ROLES_H

#include "runtime/callback.h"

scal_status role_check(const struct native_function *native, enum callback_role role);

scal_status role_call(const struct native_function *native, enum callback_role role,
                      const scal_value *const *values, uint64_t *result);

#endif
