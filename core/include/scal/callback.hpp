/* Function objects as scal's callbacks. What one throws fails the operation, as status_of() says.
 */
#ifndef SCAL_CALLBACK_HPP
#define SCAL_CALLBACK_HPP

#include "scal/container.h"
#include "scal/error.hpp"

#include <memory>
#include <string_view>

namespace scal {

/* A scal_predicate whose state is a Function: bool(const scal_value &, const scal_value &). */
template <class Function>
scal_status predicate(void *state, const scal_value *left, const scal_value *right,
                      bool *result) noexcept {
    return status_of([&] { *result = (*static_cast<Function *>(state))(*left, *right); });
}

/* A scal_hash_function whose state is a Function: uint64_t(const scal_value &). A container has one
 * state, so to serve as its `equal` too the Function has both calls. */
template <class Function>
scal_status hash_function(void *state, const scal_value *key, uint64_t *hash) noexcept {
    return status_of([&] { *hash = (*static_cast<Function *>(state))(*key); });
}

/* A writer that passes each piece to `function` as a std::string_view. It only points at that. */
template <class Function> scal_writer writer(Function &function) noexcept {
    const auto write = [](void *context, const char *bytes, size_t length) noexcept {
        return status_of(
            [&] { (*static_cast<Function *>(context))(std::string_view(bytes, length)); });
    };
    return {write, const_cast<std::remove_const_t<Function> *>(std::addressof(function))};
}

} // namespace scal

#endif
