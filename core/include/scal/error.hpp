/* Statuses as exceptions, and exceptions as statuses: no exception may pass through scal's C. */
#ifndef SCAL_ERROR_HPP
#define SCAL_ERROR_HPP

#include "scal/status.h"

#include <new>
#include <stdexcept>
#include <type_traits>
#include <utility>

namespace scal {

/* Any failure but a lack of memory. what() is the cause. */
class error : public std::runtime_error {
  public:
    error(scal_status status, const char *cause) : std::runtime_error(cause), status_(status) {}

    scal_status status() const noexcept { return status_; }

  private:
    scal_status status_;
};

/* Throws std::bad_alloc for SCAL_NO_MEMORY, and scal::error for any other failure. */
inline void check(scal_status status) {
    if (status == SCAL_NO_MEMORY) {
        throw std::bad_alloc();
    }
    if (status != SCAL_OK) {
        throw error(status, scal_error_message());
    }
}

/* Calls `function`, which returns a status or nothing. What it throws becomes a status and this
 * thread's error message: the reverse of check(), and SCAL_CALLBACK_FAILED for all else. */
template <class Function> scal_status status_of(Function &&function) noexcept {
    try {
        if constexpr (std::is_void_v<std::invoke_result_t<Function>>) {
            std::forward<Function>(function)();
            return SCAL_OK;
        } else {
            return std::forward<Function>(function)();
        }
    } catch (const error &failure) {
        return scal_fail(failure.status(), "%s", failure.what());
    } catch (const std::bad_alloc &) {
        return scal_fail(SCAL_NO_MEMORY, "a C++ allocation failed");
    } catch (const std::exception &failure) {
        return scal_fail(SCAL_CALLBACK_FAILED, "%s", failure.what());
    } catch (...) {
        return scal_fail(SCAL_CALLBACK_FAILED, "an exception that is no std::exception");
    }
}

} // namespace scal

#endif
