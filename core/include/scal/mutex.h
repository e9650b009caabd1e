/* The lock that locked resources and hooks use, for a host's own resource that threads share.
 *
 * It differs from the system's in one way: fork() waits until no thread holds any of them, so the
 * child finds them free, and what they guard whole. For that, a thread that holds one may take only
 * those that were made before it, and must not fork, or create or destroy one. */
#ifndef SCAL_MUTEX_H
#define SCAL_MUTEX_H

#include "scal/status.h"

SCAL_BEGIN_DECLARATIONS

/* It must stay at one address from scal_mutex_init() to scal_mutex_destroy(). */
typedef struct scal_mutex {
    uint64_t private_room[10];
} scal_mutex;

/* Makes `mutex` ready and free. Fails with SCAL_NO_MEMORY if the system has none to spare. */
SCAL_API scal_status scal_mutex_init(scal_mutex *mutex);

/* Ends a mutex that nobody holds. */
SCAL_API void scal_mutex_destroy(scal_mutex *mutex);

/* Waits until `mutex` is free, and takes it. A thread must not take one twice. */
SCAL_API void scal_mutex_lock(scal_mutex *mutex);

/* Frees a mutex that this thread has taken. */
SCAL_API void scal_mutex_unlock(scal_mutex *mutex);

SCAL_END_DECLARATIONS

#endif
