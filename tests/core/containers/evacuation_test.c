/* A pool's dropped elements are moved out, while the handles that follow them go on working. */
#include "scal/binding.h"
#include "support/parcel.h"
#include "support/support.h"

enum { FOLLOWERS = 300 };

static struct {
    scal_evacuator *evacuator;
    scal_resource *pool;
    scal_container *rows;
    size_t empty; /* the pool's `used` while `rows` has no elements */
    scal_follower followers[FOLLOWERS];
    size_t follower_count;
} scene;

#define ROW FIELDS(TEXT("name"), TEXT(LONG_TEXT), TEXT("tags"), LIST(INT(1), INT(2)))
#define ROW_TEXT "{name=" LONG_TEXT " tags=[1 2]}"

static void begin_scene(size_t limit) {
    memset(&scene, 0, sizeof scene);
    assert_ok(scal_evacuator_create(world.heap, &scene.evacuator));
    assert_ok(scal_pool_create(
        world.heap, &(scal_resource_options){.name = "cache", .limit = limit}, &scene.pool));
    own_resource(scene.pool);
    scene.rows = make(IN(scene.pool), SCAL_VECTOR, EMPTY);
    assert_ok(scal_reserve(scene.rows, FOLLOWERS));
    scene.empty = stats_of(scene.pool).used;
}

static int end_scene(void **state) {
    for (size_t index = 0; index < scene.follower_count; index++) {
        scal_unfollow(&scene.followers[index]);
        scal_release(&scene.followers[index].container);
    }
    scal_evacuator_destroy(scene.evacuator);
    return world_end(state);
}

#define SCENE(name) cmocka_unit_test_setup_teardown(name, world_begin, end_scene)

static const scal_container *follow(const scal_container *parent, scal_value key) {
    scal_follower *follower = &scene.followers[scene.follower_count++];
    scal_value element = value_of(parent, key);
    assert_ok(scal_hold(&element.as.container, &follower->container));
    scal_follow(scene.evacuator, follower);
    return &follower->container;
}

/* Drops every row, and returns the bytes that the pool is still charged for them. */
static size_t drop_rows(void) {
    assert_ok(scal_clear(scene.rows));
    scal_evacuate(scene.evacuator);
    assert_ok(scal_resource_trim(scene.pool));
    return stats_of(scene.pool).used - scene.empty;
}

TEST(the_bytes_come_back_and_every_follower_goes_on) {
    begin_scene(0);
    for (int index = 1; index <= FOLLOWERS / 3; index++) {
        assert_ok(scal_push(scene.rows, ROW));
        follow(follow(scene.rows, INT(index)), TEXT("tags"));
        follow(scene.rows, INT(index));
    }
    assert_int_equal(drop_rows(), 0);
    for (scal_follower *three = scene.followers; three != scene.followers + FOLLOWERS; three += 3) {
        assert_true(scal_same(&three[0].container, &three[2].container));
        assert_ok(scal_set_at(&three[1].container, 0, INT(7)));
        assert_holds(&three[0].container, "{name=" LONG_TEXT " tags=[7 2]}");
        assert_ptr_equal(resource_of(&three[1].container), scene.pool);
        assert_ptr_equal(allocator_of(&three[0].container), IN(scene.pool));
    }
}

TEST(what_it_gains_counts_against_the_limit) {
    begin_scene(16 << 10);
    assert_ok(scal_push(scene.rows, ROW));
    const scal_container *tags = follow(follow(scene.rows, INT(1)), TEXT("tags"));
    assert_int_equal(drop_rows(), 0);
    assert_false(scal_could_free(scene.pool, scene.rows, 1, NULL, 0));
    scal_status status = SCAL_OK;
    while (status == SCAL_OK) {
        status = scal_push(tags, INT(3));
    }
    assert_refused(status, SCAL_NO_MEMORY, "pool \"cache\" would pass its limit");
    assert_in_range(size_of(tags), 200, 1400);
    assert_true(scal_could_free(scene.pool, scene.rows, 1, NULL, 0));
    assert_ok(scal_clear(tags));
    assert_int_equal(stats_of(scene.pool).used, scene.empty);
}

TEST(it_ends_with_its_pool) {
    begin_scene(0);
    assert_ok(scal_push(scene.rows, ROW));
    const scal_container *row = follow(scene.rows, INT(1));
    assert_int_equal(drop_rows(), 0);
    assert_ok(scal_put(row, TEXT("parcel"), scal_construct(&parcel_type, NULL)));
    assert_ok(scal_resource_reset(scene.pool));
    assert_refused(scal_check(row), SCAL_RELEASED, "was in pool \"cache\", which has been reset");

    /* The new element lies where the old one did, and must not take the old follower along. */
    scene.rows = make_from(IN(scene.pool), LIST(ROW));
    const scal_container *later = follow(scene.rows, INT(1));
    (void)drop_rows();
    assert_holds(later, ROW_TEXT);
    assert_refused(scal_check(row), SCAL_RELEASED, "reset");
}

TEST(it_stays_while_c_holds_any_part_of_it) {
    begin_scene(0);
    assert_ok(scal_push(scene.rows, ROW));
    const scal_container *row = follow(scene.rows, INT(1));
    const scal_container *tags = hold(row, TEXT("tags"));
    assert_true(drop_rows() > 0);
    assert_ok(scal_push(tags, INT(3)));
    assert_holds(row, "{name=" LONG_TEXT " tags=[1 2 3]}");
    assert_true(scal_could_free(scene.pool, scene.rows, 1, NULL, 0));
    assert_false(scal_could_free(scene.pool, (scal_container[]){*scene.rows, *row}, 2, NULL, 0));
}

TEST(it_stays_if_it_has_an_object) {
    begin_scene(0);
    assert_ok(scal_push(scene.rows, LIST(scal_construct(&parcel_type, NULL))));
    const scal_container *row = follow(scene.rows, INT(1));
    const void *address = value_of(row, INT(1)).as.object.address;
    assert_true(drop_rows() > 0);
    assert_ptr_equal(value_of(row, INT(1)).as.object.address, address);
}

TEST(it_stays_if_a_cursor_was_spliced_into_it) {
    begin_scene(0);
    scal_container *outside = make(IN(scene.pool), SCAL_LIST, LIST(INT(5)));
    assert_ok(scal_push(scene.rows, scal_nested(outside)));
    const scal_container *list = follow(scene.rows, INT(1));
    scal_cursor *cursor = new_cursor(outside, 0);
    scal_cursor place = {0};
    assert_ok(scal_cursor_create(list, 0, &place));
    assert_ok(scal_splice(&place, outside));
    scal_cursor_release(&place);
    (void)drop_rows();
    assert_ok(scal_cursor_set(cursor, INT(6)));
    assert_holds(list, "[6 5]");
}

TEST(it_stays_whole_whichever_allocation_fails) {
    begin_scene(0);
    for (size_t requests = 0;; requests++) {
        assert_ok(scal_push(scene.rows, ROW));
        const scal_container *row = follow(scene.rows, INT(1));
        const scal_container *tags = follow(row, TEXT("tags"));
        size_t refusals = world.refusals;
        world_fail_after(requests, SCAL_UNLIMITED);
        (void)drop_rows();
        world_fail_after(0, 0);
        assert_ok(scal_set_at(tags, 1, INT(9)));
        assert_holds(row, "{name=" LONG_TEXT " tags=[1 9]}");
        if (world.refusals == refusals) {
            assert_true(requests > 2);
            break;
        }
    }
}

TEST(its_elements_keep_their_followers_when_it_is_given_back) {
    begin_scene(0);
    assert_ok(scal_push(scene.rows, ROW));
    const scal_container *row = follow(scene.rows, INT(1));
    const scal_container *tags = follow(row, TEXT("tags"));
    assert_int_equal(drop_rows(), 0);
    assert_ok(scal_push(scene.rows, GIVE(row)));
    assert_ok(scal_push(tags, INT(3)));
    assert_holds(scene.rows, "[{name=" LONG_TEXT " tags=[1 2 3]}]");
    assert_int_equal(size_of(row), 0);
    assert_true(stats_of(scene.pool).used > scene.empty);
}

TEST(a_second_evacuator_leaves_the_pool_to_the_first) {
    begin_scene(0);
    assert_ok(scal_push(scene.rows, ROW));
    const scal_container *row = follow(scene.rows, INT(1));
    scal_evacuator *second = NULL;
    scal_follower other = {0};
    assert_ok(scal_evacuator_create(world.heap, &second));
    assert_ok(scal_hold(row, &other.container));
    scal_follow(second, &other);
    assert_true(drop_rows() > 0);
    assert_true(scal_same(row, &other.container));
    scal_unfollow(&other);
    scal_release(&other.container);
    scal_evacuator_destroy(second);
}

TEST(a_collection_could_free_only_what_does_not_stay) {
    begin_scene(0);
    assert_true(scal_could_free(scene.pool, NULL, 0, NULL, 0));
    assert_false(scal_could_free(scene.pool, scene.rows, 1, NULL, 0));
    assert_true(scal_could_free(world.heap, scene.rows, 1, NULL, 0));

    scal_resource *arena = new_arena(scene.pool);
    scal_container staying[] = {*scene.rows, *make_from(IN(arena), ROW)};
    assert_false(scal_could_free(arena, NULL, 0, NULL, 0));
    assert_true(scal_could_free(scene.pool, staying, 1, NULL, 0));
    assert_false(scal_could_free(scene.pool, staying, 2, NULL, 0));
    assert_false(scal_could_free(scene.pool, staying, 1, &arena, 1));

    scal_allocator *replaceable = SCOPED(SCAL_PROPAGATE_ON_MOVE_ASSIGNMENT, scene.pool);
    staying[1] = *make(replaceable, SCAL_MAP, EMPTY);
    assert_true(scal_could_free(scene.pool, staying, 1, &arena, 1));
    assert_false(scal_could_free(scene.pool, staying, 2, &arena, 1));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        SCENE(the_bytes_come_back_and_every_follower_goes_on),
        SCENE(what_it_gains_counts_against_the_limit),
        SCENE(it_ends_with_its_pool),
        SCENE(it_stays_while_c_holds_any_part_of_it),
        SCENE(it_stays_if_it_has_an_object),
        SCENE(it_stays_if_a_cursor_was_spliced_into_it),
        SCENE(it_stays_whole_whichever_allocation_fails),
        SCENE(its_elements_keep_their_followers_when_it_is_given_back),
        SCENE(a_second_evacuator_leaves_the_pool_to_the_first),
        SCENE(a_collection_could_free_only_what_does_not_stay),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
