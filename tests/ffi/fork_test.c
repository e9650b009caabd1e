/* A process forks while another of its threads allocates. */
#include "scal/hooks.h"

#include "support/support.h"

#include <pthread.h>
#include <semaphore.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

static atomic_bool should_linger;
static sem_t is_inside;

/* Keeps one thread inside the resource, with its locks held, while the other one forks. */
static void *lingering_allocate(void *context, size_t size, size_t alignment, const void *hint) {
    (void)context, (void)alignment, (void)hint;
    if (atomic_exchange(&should_linger, false)) {
        sem_post(&is_inside);
        usleep(50000);
    }
    return malloc(size);
}

static void deallocate(void *context, void *block, size_t size, size_t alignment) {
    (void)context, (void)size, (void)alignment;
    free(block);
}

struct door {
    scal_resource *locked;
    scal_hooks *hooks; /* NULL to use the resource itself */
};

static void *allocate_and_free(void *argument) {
    const struct door *door = argument;
    void *block =
        door->hooks != NULL ? door->hooks->malloc(100) : scal_allocate(door->locked, 100, 8);
    if (block == NULL) {
        return NULL;
    }
    if (door->hooks != NULL) {
        door->hooks->free(block);
    } else {
        scal_deallocate(door->locked, block, 100, 8);
    }
    return argument;
}

TEST(the_child_can_go_on_allocating) {
    const scal_resource_functions functions = {
        .allocate = lingering_allocate, .deallocate = deallocate, .max_alignment = 8};
    scal_resource *custom = NULL;
    struct door doors[2] = {{0}};
    assert_ok(scal_custom_create(world.heap, &functions, NULL, NULL, &custom));
    assert_ok(scal_locked_create(own_resource(custom), NULL, &doors[0].locked));
    assert_ok(scal_hooks_create(own_resource(doors[0].locked), &doors[1].hooks));
    assert_int_equal(sem_init(&is_inside, 0, 0), 0);
    for (size_t index = 0; index < LENGTH(doors); index++) {
        pthread_t thread;
        atomic_store(&should_linger, true);
        assert_int_equal(pthread_create(&thread, NULL, allocate_and_free, &doors[index]), 0);
        assert_int_equal(sem_wait(&is_inside), 0);
        pid_t child = fork();
        if (child == 0) {
            alarm(10);
            _exit(allocate_and_free(&doors[0]) == NULL || allocate_and_free(&doors[1]) == NULL);
        }
        int status = 0;
        assert_int_equal(waitpid(child, &status, 0), child);
        assert_int_equal(pthread_join(thread, NULL), 0);
        assert_int_equal(status, 0);
    }
    scal_hooks_destroy(doors[1].hooks);
}

int main(void) {
    const struct CMUnitTest tests[] = {CASE(the_child_can_go_on_allocating)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
