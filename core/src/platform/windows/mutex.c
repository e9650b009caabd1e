/* Implements scal/mutex.h. Windows has no fork(), so this is just the system's lock. */
#include "scal/mutex.h"

#include "platform/windows/system.h"

_Static_assert(sizeof(SRWLOCK) <= sizeof(scal_mutex), "no room");

static SRWLOCK *inside(scal_mutex *mutex) { return (SRWLOCK *)mutex->private_room; }

scal_status scal_mutex_init(scal_mutex *mutex) {
    InitializeSRWLock(inside(mutex));
    return SCAL_OK;
}

void scal_mutex_destroy(scal_mutex *mutex) { (void)mutex; }

void scal_mutex_lock(scal_mutex *mutex) { AcquireSRWLockExclusive(inside(mutex)); }

void scal_mutex_unlock(scal_mutex *mutex) { ReleaseSRWLockExclusive(inside(mutex)); }
