/* scal for C++17, in namespace scal. It is all inline, and builds on the C API, which stays the way
 * to work on a container: get() gives the C pointer of each owning type.
 *
 *     error.hpp       statuses as exceptions, and exceptions as statuses
 *     owners.hpp      resource and container, which release what they own
 *     allocator.hpp   allocator<T> and memory_resource, for standard containers
 *     type.hpp        C++ objects as the elements of scal's containers
 *     callback.hpp    function objects as scal's callbacks
 */
#ifndef SCAL_SCAL_HPP
#define SCAL_SCAL_HPP

#include "scal/allocator.hpp"
#include "scal/callback.hpp"
#include "scal/error.hpp"
#include "scal/owners.hpp"
#include "scal/scal.h"
#include "scal/type.hpp"

#endif
