#include "ffi/roles.h"

#include "ffi/function.h"

#include <stdlib.h>

enum { MAX_ELEMENTS = 2, MAX_WIDTH = 2, SHORT_TEXT_SIZE = 256 };

/* A host may look a key up by bytes that no zero follows, so a `string` is passed as a copy. */
struct text_copy {
    char *allocated;
    char inside[SHORT_TEXT_SIZE];
};

static const struct {
    const char *option;
    const char *wanted;
} roles[] = {
    [CALLBACK_COMPARE] = {"compare",
                          "a function that takes two elements alike and returns a signed integer"},
    [CALLBACK_HASH] = {"hash", "a function that takes one key and returns an integer"},
    [CALLBACK_EQUAL] = {"equal", "a function that takes two keys alike and returns an integer"},
};

static unsigned count_elements(enum callback_role role) {
    return role == CALLBACK_HASH ? 1 : MAX_ELEMENTS;
}

static struct function *function_of(const struct native_function *native) {
    return CONTAINER_OF(native, struct function, native);
}

static bool is_element(const enum c_type *parameters, unsigned width) {
    if (width == 1) {
        return parameters[0] != TYPE_ALIGN && parameters[0] != TYPE_CONTEXT;
    }
    return width == MAX_WIDTH && (parameters[0] == TYPE_POINTER || parameters[0] == TYPE_STRING) &&
           parameters[1] == TYPE_SIZE;
}

static bool suits(const struct signature *signature, enum callback_role role) {
    const enum c_type *parameters = signature->parameters;
    unsigned width = signature->count / count_elements(role);
    if (signature->count % count_elements(role) != 0 || !is_element(parameters, width)) {
        return false;
    }
    for (unsigned index = width; index < signature->count; index++) {
        if (parameters[index] != parameters[index - width]) {
            return false;
        }
    }
    return role == CALLBACK_COMPARE ? is_signed(signature->result) : is_integer(signature->result);
}

scal_status role_check(const struct native_function *native, enum callback_role role) {
    const struct routine *routine = &function_of(native)->routine;
    return suits(&routine->signature, role)
               ? SCAL_OK
               : routine_refuse(routine, roles[role].option, roles[role].wanted);
}

static scal_status convert_text(scal_string text, struct text_copy *copy, union cell *cell) {
    char *bytes = copy->inside;
    if (text.length >= sizeof copy->inside) {
        bytes = copy->allocated = malloc(text.length + 1);
        if (bytes == NULL) {
            return scal_fail(SCAL_NO_MEMORY, "could not get %zu bytes for it", text.length + 1);
        }
    }
    if (text.length != 0) {
        memcpy(bytes, text.bytes, text.length);
    }
    bytes[text.length] = '\0';
    scal_value terminated = scal_bytes(bytes, text.length);
    return cell_from_value(TYPE_STRING, &terminated, cell);
}

static scal_status convert_element(enum c_type type, unsigned width, const scal_value *value,
                                   struct text_copy *copy, union cell *cells) {
    if (width == 1 && type == TYPE_STRING && value->type == SCAL_VALUE_STRING) {
        return convert_text(value->as.string, copy, cells);
    }
    if (width == 1) {
        /* A sort by a field that a record lacks must not reach C as NULL. */
        return value->type != SCAL_VALUE_NIL ? cell_from_value(type, value, cells)
                                             : scal_fail(SCAL_BAD_ARGUMENT, "it is nil");
    }
    scal_string bytes = {NULL, 0};
    TRY(bytes_of_value(value, &bytes));
    cells[0].pointer = (void *)bytes.bytes;
    cells[1].size = bytes.length;
    return SCAL_OK;
}

static scal_status apply(const struct routine *routine, enum callback_role role,
                         const scal_value *const *values, int64_t *answer) {
    const struct signature *signature = &routine->signature;
    unsigned width = signature->count / count_elements(role);
    union cell arguments[MAX_ELEMENTS * MAX_WIDTH];
    struct text_copy copies[MAX_ELEMENTS];
    copies[0].allocated = copies[1].allocated = NULL;
    scal_status status = SCAL_OK;
    for (size_t index = 0; status == SCAL_OK && index < count_elements(role); index++) {
        status = convert_element(signature->parameters[0], width, values[index], &copies[index],
                                 &arguments[index * width]);
    }
    if (LIKELY(status == SCAL_OK)) {
        union cell result = routine_call(routine, arguments);
        *answer = integer_of_result(signature->result, &result);
    } else {
        (void)scal_fail(status, "an element does not suit %s, the native '%s': %s", routine->name,
                        roles[role].option, scal_error_message());
    }
    free(copies[0].allocated);
    free(copies[1].allocated);
    return status;
}

/* C has both conventions: strcmp answers 0 for equal keys, and a predicate anything else. A key is
 * equal to itself, so one call tells which this is. */
static scal_status learn_equality(struct function *function, const scal_value *key) {
    const scal_value *twice[] = {key, key};
    int64_t answer = 0;
    TRY(apply(&function->routine, CALLBACK_EQUAL, twice, &answer));
    function->equality = answer == 0 ? EQUALITY_BY_ZERO : EQUALITY_BY_NONZERO;
    return SCAL_OK;
}

scal_status role_call(const struct native_function *native, enum callback_role role,
                      const scal_value *const *values, uint64_t *result) {
    struct function *function = function_of(native);
    if (role == CALLBACK_EQUAL && function->equality == EQUALITY_UNKNOWN) {
        TRY(learn_equality(function, values[0]));
    }
    int64_t answer = 0;
    TRY(apply(&function->routine, role, values, &answer));
    switch (role) {
    case CALLBACK_COMPARE: *result = answer < 0; break;
    case CALLBACK_EQUAL: *result = (answer == 0) == (function->equality == EQUALITY_BY_ZERO); break;
    default: *result = (uint64_t)answer; break;
    }
    return SCAL_OK;
}
