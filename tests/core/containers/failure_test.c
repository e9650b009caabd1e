/* Out of memory: each request of each operation is refused in turn, alone and from there on. The
 * heap's books come from the same system, so they fail too. */
#include "support/support.h"

/* Two containers of one kind, and room for a result. */
struct scene {
    const struct specimen *specimen;
    scal_container *subject;
    scal_container *other;
    scal_container *result;
};

typedef scal_status (*operation)(const struct scene *);
typedef void (*setting)(struct scene *);

static char *snapshot(const struct scene *scene) {
    size_t length = 0;
    char *text = NULL;
    const scal_container *parts[] = {scene->subject, scene->other, scene->result};
    for (size_t index = 0; index < LENGTH(parts); index++) {
        const char *part = show(scal_nested(parts[index]));
        text = test_realloc(text, length + strlen(part) + 1);
        memcpy(text + length, part, strlen(part) + 1);
        length += strlen(part);
    }
    return text;
}

/* Returns whether a request was refused. `outcome` is what the run without failures left. */
static bool run_once(const struct specimen *specimen, setting set_up, operation act,
                     size_t requests, size_t refusals, char **outcome) {
    world_end(NULL);
    world_begin(NULL);
    struct scene scene = {.specimen = specimen, .result = new_handle()};
    set_up(&scene);
    char *before = snapshot(&scene);
    world_fail_after(requests, refusals);
    scal_status status = act(&scene);
    world_fail_after(0, 0);
    if (status != SCAL_OK) {
        assert_refused(status, SCAL_NO_MEMORY, "could not get");
        assert_int_not_equal(world.refusals, 0);
    }
    char *after = snapshot(&scene);
    if (*outcome == NULL) {
        *outcome = after;
    } else {
        assert_string_equal(after, status == SCAL_OK ? *outcome : before);
        test_free(after);
    }
    test_free(before);
    return world.refusals != 0;
}

static void fail_each_request(const struct specimen *specimen, setting set_up, operation act) {
    char *outcome = NULL;
    run_once(specimen, set_up, act, 0, 0, &outcome);
    for (size_t requests = 0; run_once(specimen, set_up, act, requests, 1, &outcome); requests++) {
        run_once(specimen, set_up, act, requests, SCAL_UNLIMITED, &outcome);
    }
    test_free(outcome);
}

static void make_both(struct scene *scene, scal_allocator *first, scal_allocator *second) {
    scene->subject = specimen_make(scene->specimen, first, 2, 2);
    scene->other = specimen_make(scene->specimen, second, 1, 2);
}

/* Elements take the small forms that must move out of their node to grow. */
static void as_elements(struct scene *scene) {
    make_both(scene, HEAP, HEAP);
    scal_container *parent =
        make_from(HEAP, LIST(scal_nested(scene->subject), scal_nested(scene->other)));
    scene->subject = hold(parent, INT(1));
    scene->other = hold(parent, INT(2));
}

static void in_unequal_allocators(struct scene *scene) {
    scal_resource *tracker = new_tracker(world.heap);
    make_both(scene, SCOPED(0, tracker, world.heap), UNSCOPED(0, tracker));
}

static void on_each_kind(unsigned traits, operation act) {
    EACH_SPECIMEN(specimen, traits) {
        fail_each_request(specimen, as_elements, act);
        fail_each_request(specimen, in_unequal_allocators, act);
    }
}

static scal_value element(const struct scene *scene) {
    return specimen_element(scene->specimen, 9);
}

#define OPERATION(name) static scal_status name(const struct scene *scene)

OPERATION(create) {
    return scal_create(allocator_of(scene->subject), scene->specimen->kind,
                       specimen_table(scene->specimen, 5, 2), &scene->specimen->options,
                       scene->result);
}
OPERATION(copy) { return scal_copy(scene->subject, NULL, scene->result); }
OPERATION(move) { return scal_move(scene->subject, allocator_of(scene->other), scene->result); }
OPERATION(assign_copy) { return scal_assign(scene->subject, scal_nested(scene->other)); }
OPERATION(assign_gift) { return scal_assign(scene->subject, GIVE(scene->other)); }
OPERATION(assign_table) {
    return scal_assign(scene->subject, specimen_table(scene->specimen, 5, 1));
}
OPERATION(swap) { return scal_swap(scene->subject, scene->other); }
OPERATION(nest_gifts) {
    return scal_from(HEAP, FIELDS(TEXT("a"), GIVE(scene->subject), TEXT("b"), GIVE(scene->other)),
                     scene->result);
}

TEST(creating_copying_moving_and_swapping) {
    const operation operations[] = {create,      copy,         move, assign_copy,
                                    assign_gift, assign_table, swap, nest_gifts};
    for (size_t index = 0; index < LENGTH(operations); index++) {
        on_each_kind(ANY, operations[index]);
    }
}

static void after_an_erase(struct scene *scene) {
    make_both(scene, HEAP, HEAP);
    assert_ok(specimen_add(scene->specimen, scene->subject, 3));
    assert_ok(scal_erase(scene->subject, specimen_element(scene->specimen, 2), NULL));
}

TEST(copying_hashed_kinds_with_gaps) {
    EACH_SPECIMEN(specimen, HASHED) { fail_each_request(specimen, after_an_erase, copy); }
}

OPERATION(add) { return specimen_add(scene->specimen, scene->subject, 9); }
OPERATION(extend) { return scal_extend(scene->subject, GIVE(scene->other)); }
OPERATION(insert) { return scal_insert(scene->subject, 1, element(scene)); }
OPERATION(push_front) { return scal_push_front(scene->subject, element(scene)); }
OPERATION(set_at) { return scal_set_at(scene->subject, 0, element(scene)); }
OPERATION(fill) { return scal_fill(scene->subject, element(scene), 0, 2); }
OPERATION(reserve) { return scal_reserve(scene->subject, 100); }
OPERATION(replace) {
    return scal_put(scene->subject, specimen_element(scene->specimen, 2), GIVE(scene->other));
}

TEST(adding_and_replacing) {
    on_each_kind(ANY & ~FIXED, add);
    on_each_kind(ANY & ~FIXED, extend);
    on_each_kind(SEQUENCE, insert);
    on_each_kind(DOUBLE_ENDED, push_front);
    on_each_kind(SEQUENCE | FIXED, set_at);
    on_each_kind(SEQUENCE | FIXED, fill);
    on_each_kind(RESERVES, reserve);
    on_each_kind(MAP, replace);
}

OPERATION(resize) { return scal_resize(scene->subject, 4, element(scene)); }
OPERATION(shrink) {
    scal_status status = reserve(scene);
    return status == SCAL_OK ? scal_shrink(scene->subject) : status;
}
OPERATION(emplace) {
    scal_value result;
    return scal_emplace(scene->subject, element(scene), LIST(TEXT(LONG_TEXT)), &result);
}
OPERATION(increment) { return scal_increment(scene->subject, element(scene), scal_nil(), NULL); }
OPERATION(append) { return scal_append(scene->subject, VALUES(TEXT("abc"), INT(1)), 2); }
OPERATION(format) { return scal_format(scene->subject, "%d", 12345); }
OPERATION(invert) { return scal_bits_not(scene->subject, NULL, scene->result); }

/* A cursor costs no memory, so these can make theirs while requests fail. */
OPERATION(cursor_insert) {
    return scal_cursor_insert(new_cursor(scene->subject, 1), element(scene));
}
OPERATION(cursor_set) { return scal_cursor_set(new_cursor(scene->subject, 1), element(scene)); }
OPERATION(splice) { return scal_splice(new_cursor(scene->subject, 1), scene->other); }
OPERATION(splice_one) {
    return scal_splice_one(new_cursor(scene->subject, 1), new_cursor(scene->other, 0));
}

TEST(operations_of_single_kinds) {
    const struct {
        scal_kind kind;
        operation operations[4];
    } rows[] = {
        {SCAL_VECTOR, {resize, shrink}},
        {SCAL_DEQUE, {resize, shrink}},
        {SCAL_BITVECTOR, {resize, shrink, invert}},
        {SCAL_STRING, {resize, shrink, append, format}},
        {SCAL_LIST, {cursor_insert, cursor_set, splice, splice_one}},
        {SCAL_MAP, {emplace, increment}},
        {SCAL_UNORDERED_MAP, {emplace, increment}},
    };
    EACH_SPECIMEN(specimen, ANY) {
        for (size_t index = 0; index < LENGTH(rows) * 4; index++) {
            operation act = rows[index / 4].operations[index % 4];
            if (rows[index / 4].kind == specimen->kind && act != NULL) {
                fail_each_request(specimen, as_elements, act);
                fail_each_request(specimen, in_unequal_allocators, act);
            }
        }
    }
}

OPERATION(sort) { return scal_sort(scene->subject, &(scal_sort_options){.descending = true}); }
OPERATION(slice) { return scal_slice(scene->subject, 0, 2, NULL, scene->result); }
OPERATION(keys) { return scal_keys(scene->subject, NULL, scene->result); }
OPERATION(values) { return scal_values(scene->subject, NULL, scene->result); }
OPERATION(unite) {
    return scal_union(scene->subject, scal_nested(scene->other), NULL, scene->result);
}
OPERATION(intersect) {
    return scal_intersection(scene->subject, specimen_table(scene->specimen, 2, 1), NULL,
                             scene->result);
}
OPERATION(compare) {
    bool equal = false;
    return scal_equal(scene->subject, scene->other, &equal);
}
OPERATION(count_table) {
    size_t count = 0;
    return scal_count(scene->subject, LIST(INT(2), TEXT(LONG_TEXT)), &count);
}

TEST(whole_container_operations) {
    on_each_kind(SEQUENCE | FIXED, sort);
    on_each_kind(SEQUENCE | FIXED, slice);
    on_each_kind(MAP, keys);
    on_each_kind(ANY, values);
    on_each_kind(SET, unite);
    on_each_kind(SET, intersect);
    on_each_kind(ANY, compare);
    on_each_kind(ANY, count_table);
}

/* Full pages and a full index, which must be split or rebuilt. */
static void at_a_threshold(struct scene *scene) {
    scene->subject = make_with(HEAP, scene->specimen->kind, scal_nil(), &scene->specimen->options);
    scene->other = make_from(HEAP, EMPTY);
    bool is_map = (scene->specimen->traits & MAP) != 0;
    for (int key = 0; key < 1024; key++) {
        assert_ok(scal_set(scene->subject, INT(key), is_map ? INT(key) : scal_boolean(true)));
    }
}

OPERATION(extend_by_numbers) {
    return scal_extend(scene->subject,
                       (scene->specimen->traits & MAP) != 0
                           ? FIELDS(INT(5), INT(0), INT(-1), INT(0), INT(2000), INT(0))
                           : LIST(INT(5), INT(-1), INT(2000)));
}

TEST(growing_large_maps_and_sets) {
    EACH_SPECIMEN(specimen, MAP | SET) {
        fail_each_request(specimen, at_a_threshold, extend_by_numbers);
    }
}

static void with_records_and_objects(struct scene *scene) {
    scal_container *parent = make_from(
        HEAP,
        LIST(FIELDS(TEXT(LONG_TEXT), parcel(1), TEXT("b"), LIST(parcel(2), parcel(3))), EMPTY));
    scene->subject = hold(parent, INT(1));
    scene->other = hold(parent, INT(2));
}

OPERATION(add_field) { return scal_put(scene->subject, TEXT("c"), parcel(4)); }
OPERATION(move_objects) { return scal_extend(scene->other, GIVE(scene->subject)); }
OPERATION(nest_record) { return scal_push(scene->other, scal_nested(scene->subject)); }
OPERATION(repeat_a_key) {
    return scal_push(scene->other, FIELDS(TEXT(LONG_TEXT), parcel(5), TEXT(LONG_TEXT), parcel(6)));
}
OPERATION(create_with_state) {
    scal_options options = {.less = less_by_number, .state = parcel(0)};
    return scal_create(HEAP, SCAL_MULTIMAP, LIST(LIST(INT(1), parcel(1))), &options, scene->result);
}

TEST(records_objects_and_empty_tables) {
    const operation operations[] = {add_field, move_objects, nest_record,      repeat_a_key,
                                    copy,      swap,         create_with_state};
    for (size_t index = 0; index < LENGTH(operations); index++) {
        fail_each_request(NULL, with_records_and_objects, operations[index]);
    }
}

OPERATION(create_resources) {
    scal_status (*const creators[])(scal_resource *, const scal_resource_options *,
                                    scal_resource **) = {scal_tracker_create, scal_locked_create,
                                                         scal_pool_create, scal_arena_create};
    scal_resource *chain[2] = {world.heap, world.heap};
    scal_allocator *allocator = NULL;
    scal_status status = SCAL_OK;
    for (size_t index = 0; status == SCAL_OK && index < LENGTH(creators); index++) {
        scal_resource *upstream = chain[0];
        status = creators[index](upstream, NULL, &chain[0]);
        if (status == SCAL_OK) {
            own_resource(chain[0]);
        }
    }
    if (status == SCAL_OK) {
        status = scal_allocator_create(chain, 2, &(scal_policy){.propagate = 1}, &allocator);
    }
    status = status == SCAL_OK ? scal_copy(scene->subject, allocator, scene->result) : status;
    scal_allocator_release(allocator);
    return status;
}

TEST(creating_resources_and_allocators) {
    fail_each_request(NULL, with_records_and_objects, create_resources);
}

OPERATION(touch) { return scal_touch(scene->subject, specimen_element(scene->specimen, 2), NULL); }
OPERATION(erase_entry) {
    return scal_erase_entry(scene->subject, specimen_element(scene->specimen, 2),
                            LIST(TEXT(LONG_TEXT)), NULL);
}
OPERATION(shrink_alone) { return scal_shrink(scene->subject); }
OPERATION(store) {
    return scal_set_path(scene->subject, VALUES(TEXT("b"), INT(3)), 2, GIVE(scene->other));
}
OPERATION(touch_field) { return scal_touch(scene->subject, TEXT(LONG_TEXT), NULL); }
TEST(everyday_operations) {
    on_each_kind(HASHED, touch);
    on_each_kind(MULTI, erase_entry);
    on_each_kind(ANY, shrink_alone);
    fail_each_request(NULL, with_records_and_objects, store);
    fail_each_request(NULL, with_records_and_objects, touch_field);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        CASE(creating_copying_moving_and_swapping),
        CASE(adding_and_replacing),
        CASE(operations_of_single_kinds),
        CASE(whole_container_operations),
        CASE(growing_large_maps_and_sets),
        CASE(records_objects_and_empty_tables),
        CASE(creating_resources_and_allocators),
        CASE(copying_hashed_kinds_with_gaps),
        CASE(everyday_operations),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
