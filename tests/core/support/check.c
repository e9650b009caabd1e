#include "support/check.h"

#include "support/parcel.h"

#include <inttypes.h>
#include <stdio.h>

struct text {
    size_t length;
    char bytes[1 << 18];
};

static struct text shown;
static struct text captured;

void check_status(scal_status actual, scal_status expected, const char *fragment, const char *file,
                  int line) {
    if (actual != expected || strstr(scal_error_message(), fragment) == NULL) {
        print_error("%s:%d: expected %s \"%s\", got %s \"%s\"\n", file, line,
                    scal_status_name(expected), fragment, scal_status_name(actual),
                    scal_error_message());
        _fail(file, line);
    }
}

void check_text(const char *actual, const char *expected, const char *file, int line) {
    _assert_string_equal(actual, expected, file, line);
}

static scal_status append(void *context, const char *bytes, size_t length) {
    struct text *text = context;
    assert_true(length < sizeof text->bytes - text->length);
    memcpy(text->bytes + text->length, bytes, length);
    text->length += length;
    text->bytes[text->length] = '\0';
    return SCAL_OK;
}

static void put(const char *text) { append(&shown, text, strlen(text)); }

static void put_value(scal_value value);

static void put_container(const scal_container *container) {
    scal_kind kind = kind_of(container);
    bool is_keyed = kind >= SCAL_MAP && kind <= SCAL_UNORDERED_MULTISET;
    bool is_set = strstr(scal_kind_name(kind), "set") != NULL;
    scal_iterator iterator;
    scal_entry entry;
    assert_ok(scal_iterate(container, &iterator));
    put(is_keyed ? "{" : "[");
    for (size_t count = 0;; count++) {
        assert_ok(scal_next(container, &iterator, &entry));
        if (entry.key.type == SCAL_VALUE_NIL) {
            assert_int_equal(count, size_of(container));
            break;
        }
        put(count != 0 ? " " : "");
        if (is_keyed && !is_set) {
            put_value(entry.key);
            put("=");
        }
        put_value(is_set ? entry.key : entry.value);
    }
    put(is_keyed ? "}" : "]");
}

static void put_value(scal_value value) {
    char text[32] = "";
    switch (value.type) {
    case SCAL_VALUE_BOOLEAN: put(value.as.boolean ? "true" : "false"); break;
    case SCAL_VALUE_INTEGER: (void)snprintf(text, sizeof text, "%" PRId64, value.as.integer); break;
    case SCAL_VALUE_FLOAT: (void)snprintf(text, sizeof text, "%.1f", value.as.number); break;
    case SCAL_VALUE_STRING: append(&shown, value.as.string.bytes, value.as.string.length); break;
    case SCAL_VALUE_POINTER: put(value.as.pointer != NULL ? "pointer" : "null"); break;
    case SCAL_VALUE_OBJECT:
        (void)snprintf(text, sizeof text, "<%d>", parcel_number(value.as.object.address));
        break;
    case SCAL_VALUE_CONTAINER:
        if (scal_check(&value.as.container) == SCAL_OK) {
            put_container(&value.as.container);
        } else {
            put("?");
        }
        break;
    default: put("nil"); break;
    }
    put(text);
}

const char *show(scal_value value) {
    shown.length = 0;
    put_value(value);
    return shown.bytes;
}

const scal_writer *capture(void) {
    static const scal_writer writer = {append, &captured};
    captured.length = 0;
    captured.bytes[0] = '\0';
    return &writer;
}

const char *written(void) { return captured.bytes; }

size_t size_of(const scal_container *container) {
    size_t size = 0;
    assert_ok(scal_size(container, &size));
    return size;
}

scal_kind kind_of(const scal_container *container) {
    scal_kind kind = SCAL_VECTOR;
    assert_ok(scal_kind_of(container, &kind));
    return kind;
}

scal_resource *resource_of(const scal_container *container) {
    scal_resource *resource = NULL;
    assert_ok(scal_resource_of(container, &resource));
    return resource;
}

scal_allocator *allocator_of(const scal_container *container) {
    scal_allocator *allocator = NULL;
    assert_ok(scal_allocator_of(container, &allocator));
    return allocator;
}

scal_value value_of(const scal_container *container, scal_value key) {
    scal_value value;
    assert_ok(scal_get(container, key, &value));
    return value;
}

scal_stats stats_of(scal_resource *resource) {
    scal_stats stats;
    assert_ok(scal_resource_stats(resource, &stats));
    return stats;
}

scal_faults faults_of(scal_resource *tracker) {
    scal_faults faults;
    assert_ok(scal_tracker_faults(tracker, &faults));
    return faults;
}

bool are_equal(const scal_container *left, const scal_container *right) {
    bool equal = false;
    assert_ok(scal_equal(left, right, &equal));
    return equal;
}

size_t random_below(uint64_t *seed, size_t bound) {
    *seed = *seed * UINT64_C(6364136223846793005) + 1;
    return (size_t)(*seed >> 33) % bound;
}
