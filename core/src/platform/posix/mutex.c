/* Implements scal/mutex.h. */
#include "scal/mutex.h"

#include "support/ring.h"
#include "support/support.h"

#include <pthread.h>

struct mutex {
    struct ring link;
    pthread_mutex_t lock;
};

_Static_assert(sizeof(struct mutex) <= sizeof(scal_mutex), "no room");

/* Every mutex of the process, newest first: the order in which a thread may take them. */
static struct ring all = {&all, &all};
static pthread_mutex_t all_lock = PTHREAD_MUTEX_INITIALIZER;
static pthread_once_t fork_handlers = PTHREAD_ONCE_INIT;
static bool has_fork_handlers;

static struct mutex *inside(scal_mutex *mutex) { return (struct mutex *)mutex->private_room; }

static void lock_all(void) {
    pthread_mutex_lock(&all_lock);
    for (struct ring *link = all.next; link != &all; link = link->next) {
        pthread_mutex_lock(&CONTAINER_OF(link, struct mutex, link)->lock);
    }
}

static void unlock_all(void) {
    for (struct ring *link = all.next; link != &all; link = link->next) {
        pthread_mutex_unlock(&CONTAINER_OF(link, struct mutex, link)->lock);
    }
    pthread_mutex_unlock(&all_lock);
}

static void add_fork_handlers(void) {
    has_fork_handlers = pthread_atfork(lock_all, unlock_all, unlock_all) == 0;
}

scal_status scal_mutex_init(scal_mutex *mutex) {
    pthread_once(&fork_handlers, add_fork_handlers);
    if (!has_fork_handlers || pthread_mutex_init(&inside(mutex)->lock, NULL) != 0) {
        return FAIL(SCAL_NO_MEMORY, "the system has no mutex to spare");
    }
    pthread_mutex_lock(&all_lock);
    ring_insert(all.next, &inside(mutex)->link);
    pthread_mutex_unlock(&all_lock);
    return SCAL_OK;
}

void scal_mutex_destroy(scal_mutex *mutex) {
    pthread_mutex_lock(&all_lock);
    ring_remove(&inside(mutex)->link);
    pthread_mutex_unlock(&all_lock);
    pthread_mutex_destroy(&inside(mutex)->lock);
}

void scal_mutex_lock(scal_mutex *mutex) { pthread_mutex_lock(&inside(mutex)->lock); }

void scal_mutex_unlock(scal_mutex *mutex) { pthread_mutex_unlock(&inside(mutex)->lock); }
