#include "images.h"

#include <math.h>

enum { MANY = 18 }; /* enough for a fence and a guide */

static void exhibit(const scal_container *gallery, scal_kind kind, scal_value init,
                    scal_options options) {
    assert_ok(scal_push(gallery, NESTED(make_with(HEAP, kind, init, &options))));
}

static void exhibit_sequences(const scal_container *gallery) {
    const scal_value few[] = {INT(3), INT(1), INT(2)};
    scal_value numbers = scal_list(few, LENGTH(few));
    for (scal_packing packing = SCAL_UNPACKED; packing <= SCAL_F64; packing++) {
        exhibit(gallery, SCAL_VECTOR, numbers, (scal_options){.packing = packing});
    }
    for (scal_kind over = SCAL_VECTOR; over <= SCAL_LIST; over++) {
        exhibit(gallery, SCAL_STACK, numbers, (scal_options){.over = over});
    }
    exhibit(gallery, SCAL_DEQUE, numbers, (scal_options){0});
    exhibit(gallery, SCAL_LIST, numbers, (scal_options){0});
    exhibit(gallery, SCAL_TUPLE, numbers, (scal_options){0});
    exhibit(gallery, SCAL_QUEUE, numbers, (scal_options){0});
    exhibit(gallery, SCAL_QUEUE, numbers, (scal_options){.over = SCAL_LIST});
    /* These are binary heaps already, so their order does not depend on how a heap is made. */
    exhibit(gallery, SCAL_PRIORITY_QUEUE,
            LIST(INT(1), INT(5), INT(2), INT(6), INT(7), INT(3), INT(4)), (scal_options){0});
    exhibit(gallery, SCAL_PRIORITY_QUEUE, numbers,
            (scal_options){.over = SCAL_DEQUE, .descending = true});
    exhibit(gallery, SCAL_PAIR, LIST(TEXT("left"), TEXT(LONG_TEXT)), (scal_options){0});
    exhibit(gallery, SCAL_STRING, scal_bytes("a\0b", 3), (scal_options){0});
    exhibit(gallery, SCAL_BITVECTOR,
            LIST(scal_boolean(true), scal_boolean(false), scal_boolean(true)), (scal_options){0});
}

static void exhibit_keyed(const scal_container *gallery) {
    const scal_value entries[] = {
        INT(7),          INT(1), TEXT("short"),      INT(2), TEXT(LONG_TEXT),          INT(3),
        scal_float(0.5), INT(4), scal_boolean(true), INT(5), TUPLE(INT(1), TEXT("a")), INT(6),
        INT(7),          INT(7),
    };
    for (scal_kind kind = SCAL_MAP; kind <= SCAL_UNORDERED_MULTISET; kind++) {
        bool is_set = strstr(scal_kind_name(kind), "set") != NULL;
        exhibit(gallery, kind,
                is_set ? scal_list(entries, LENGTH(entries))
                       : scal_fields(entries, LENGTH(entries) / 2),
                (scal_options){.descending = kind == SCAL_MULTIMAP});
    }
    scal_value many[MANY];
    for (size_t index = 0; index < MANY; index++) {
        many[index] = INT(index * index);
    }
    exhibit(gallery, SCAL_SET, scal_list(many, MANY), (scal_options){0});
    exhibit(gallery, SCAL_UNORDERED_SET,
            LIST(scal_pointer(NULL), FIELDS(TEXT("x"), INT(1), TEXT("y"), LIST(INT(2)))),
            (scal_options){0});
}

scal_container *make_gallery(void) {
    scal_container *gallery = make(
        HEAP, SCAL_VECTOR,
        LIST(scal_boolean(false), scal_boolean(true), scal_pointer(NULL), INT(INT64_MIN),
             scal_float(-0.0), scal_float(INFINITY), TEXT(""), TEXT("eleven byte"),
             TEXT("twelve bytes"), EMPTY, FIELDS(TEXT("id"), INT(1), TEXT(LONG_TEXT), TEXT("one")),
             FIELDS(TEXT("id"), INT(2), TEXT(LONG_TEXT), LIST(TEXT("two")))));
    exhibit_sequences(gallery);
    exhibit_keyed(gallery);
    return gallery;
}
