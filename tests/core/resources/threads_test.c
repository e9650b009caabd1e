/* Threads that share one locked resource, and threads that share nothing. */
#include "support/support.h"

#include <pthread.h>

enum { THREADS = 4, ROUNDS = 200 };

struct job {
    scal_resource *shared; /* NULL for a thread with a heap of its own */
    scal_allocator *allocator;
    scal_container keepsake;
    size_t failures;
};

/* cmocka's assertions belong to the main thread. */
static void expect(struct job *job, bool condition) { job->failures += !condition; }

static void use_containers(struct job *job, scal_allocator *allocator) {
    scal_container map = {0};
    scal_container copy = {0};
    bool equal = false;
    expect(job, scal_create(allocator, SCAL_MAP, EMPTY, NULL, &map) == SCAL_OK);
    for (int key = 0; key < 5; key++) {
        expect(job, scal_put(&map, INT(key), FIELDS(TEXT("name"), TEXT(LONG_TEXT))) == SCAL_OK);
    }
    expect(job, scal_copy(&map, NULL, &copy) == SCAL_OK);
    expect(job, scal_swap(&map, &copy) == SCAL_OK);
    expect(job, scal_equal(&map, &copy, &equal) == SCAL_OK && equal);
    expect(job, scal_push(&map, INT(1)) == SCAL_BAD_ARGUMENT);
    expect(job, strcmp(scal_error_message(), "a map has no push") == 0);
    scal_release(&map);
    scal_release(&copy);
}

static void use_resource(struct job *job, scal_resource *resource, int round) {
    scal_resource *chain[] = {NULL, resource};
    scal_allocator *allocator = NULL;
    scal_stats stats;
    scal_deallocate(resource, scal_allocate(resource, 100, 64), 100, 64);
    expect(job, scal_resource_stats(resource, &stats) == SCAL_OK && stats.allocations != 0);
    expect(job, (round % 2 == 0 ? scal_arena_create : scal_pool_create)(resource, NULL,
                                                                        &chain[0]) == SCAL_OK);
    scal_policy policy = {.propagate = (unsigned)round % 32};
    expect(job, scal_allocator_create(chain, 2, &policy, &allocator) == SCAL_OK);
    use_containers(job, IN(resource));
    use_containers(job, allocator);
    expect(job, scal_resource_reset(chain[0]) == SCAL_OK);
    scal_allocator_release(allocator);
    scal_resource_release(chain[0]);
}

static void *work(void *argument) {
    struct job *job = argument;
    scal_resource *heap = NULL;
    if (job->shared == NULL) {
        expect(job, scal_heap_create(NULL, NULL, NULL, &heap) == SCAL_OK);
    }
    for (int round = 0; round < ROUNDS; round++) {
        use_resource(job, heap != NULL ? heap : job->shared, round);
        if (job->shared != NULL) {
            use_containers(job, job->allocator);
            expect(job, scal_add(&job->keepsake, INT(round), NULL) == SCAL_OK);
        }
    }
    scal_resource_release(heap);
    return NULL;
}

static void run(struct job jobs[THREADS]) {
    pthread_t threads[THREADS];
    for (size_t index = 0; index < THREADS; index++) {
        assert_int_equal(pthread_create(&threads[index], NULL, work, &jobs[index]), 0);
    }
    for (size_t index = 0; index < THREADS; index++) {
        assert_int_equal(pthread_join(threads[index], NULL), 0);
        assert_int_equal(jobs[index].failures, 0);
    }
}

TEST(threads_share_a_locked_resource) {
    scal_resource *shared = NULL;
    assert_ok(scal_locked_create(new_pool(new_tracker(world.heap)), NULL, &shared));
    scal_allocator *allocator = UNSCOPED(SCAL_PROPAGATE_ON_COPY_ASSIGNMENT, own_resource(shared));
    /* Moves leave every thread's set with the same rules. */
    scal_container *first =
        make_with(IN(shared), SCAL_SET, EMPTY, &(scal_options){.descending = true});
    struct job jobs[THREADS];
    for (size_t index = 0; index < THREADS; index++) {
        jobs[index] = (struct job){.shared = shared, .allocator = allocator};
        assert_ok(scal_move(first, IN(shared), &jobs[index].keepsake));
    }
    run(jobs);
    for (size_t index = 0; index < THREADS; index++) {
        assert_int_equal(size_of(&jobs[index].keepsake), ROUNDS);
        scal_release(&jobs[index].keepsake);
    }
    scal_release(first);
    assert_int_equal(stats_of(shared).used, 0);
    assert_ok(scal_resource_trim(world.heap));
}

TEST(threads_with_their_own_heaps_share_nothing) {
    struct job jobs[THREADS] = {0};
    run(jobs);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        CASE(threads_share_a_locked_resource),
        CASE(threads_with_their_own_heaps_share_nothing),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
