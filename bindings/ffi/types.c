#include "ffi/types.h"

#include "scal/binding.h"
#include "scal/sequence.h"
#include "support/support.h"
#include "values/number.h"

#include <inttypes.h>
#include <limits.h>

/* libffi's own descriptions are variables of its library, which is not linked. */
#define LAYOUT(type, code)                                                                         \
    { sizeof(type), _Alignof(type), code, NULL }
#define SIZE_LAYOUT LAYOUT(size_t, sizeof(size_t) == 8 ? FFI_TYPE_UINT64 : FFI_TYPE_UINT32)
#define LARGEST_SIZE (SIZE_MAX < INT64_MAX ? (int64_t)(SIZE_MAX & INT64_MAX) : INT64_MAX)

static const struct {
    const char *name;
    ffi_type layout;
    int64_t least;
    int64_t most;
} types[TYPE_COUNT] = {
    [TYPE_VOID] = {"void", LAYOUT(char, FFI_TYPE_VOID), 0, 0},
    [TYPE_INT] = {"int", LAYOUT(int, FFI_TYPE_SINT32), INT_MIN, INT_MAX},
    [TYPE_I8] = {"i8", LAYOUT(int8_t, FFI_TYPE_SINT8), INT8_MIN, INT8_MAX},
    [TYPE_I16] = {"i16", LAYOUT(int16_t, FFI_TYPE_SINT16), INT16_MIN, INT16_MAX},
    [TYPE_I32] = {"i32", LAYOUT(int32_t, FFI_TYPE_SINT32), INT32_MIN, INT32_MAX},
    [TYPE_I64] = {"i64", LAYOUT(int64_t, FFI_TYPE_SINT64), INT64_MIN, INT64_MAX},
    [TYPE_U8] = {"u8", LAYOUT(uint8_t, FFI_TYPE_UINT8), 0, UINT8_MAX},
    [TYPE_U16] = {"u16", LAYOUT(uint16_t, FFI_TYPE_UINT16), 0, UINT16_MAX},
    [TYPE_U32] = {"u32", LAYOUT(uint32_t, FFI_TYPE_UINT32), 0, UINT32_MAX},
    /* As in string.pack, negative integers stand for the upper half. */
    [TYPE_U64] = {"u64", LAYOUT(uint64_t, FFI_TYPE_UINT64), INT64_MIN, INT64_MAX},
    [TYPE_SIZE] = {"size", SIZE_LAYOUT, 0, LARGEST_SIZE},
    [TYPE_ALIGN] = {"align", SIZE_LAYOUT, 0, LARGEST_SIZE},
    [TYPE_F32] = {"f32", LAYOUT(float, FFI_TYPE_FLOAT), 0, 0},
    [TYPE_F64] = {"f64", LAYOUT(double, FFI_TYPE_DOUBLE), 0, 0},
    [TYPE_STRING] = {"string", LAYOUT(void *, FFI_TYPE_POINTER), 0, 0},
    [TYPE_POINTER] = {"pointer", LAYOUT(void *, FFI_TYPE_POINTER), 0, 0},
    [TYPE_CONTEXT] = {"context", LAYOUT(void *, FFI_TYPE_POINTER), 0, 0},
};

const char *type_name(enum c_type type) { return types[type].name; }

/* libffi writes only to the description of a struct. */
ffi_type *type_layout(enum c_type type) { return (ffi_type *)&types[type].layout; }

enum c_type type_named(const char *name) {
    enum c_type type = TYPE_VOID;
    while (type != TYPE_COUNT && strcmp(types[type].name, name) != 0) {
        type++;
    }
    return type;
}

static const char *describe(const scal_value *value) {
    static const char *const names[] = {
        [SCAL_VALUE_NIL] = "nil",          [SCAL_VALUE_BOOLEAN] = "a boolean",
        [SCAL_VALUE_INTEGER] = "a number", [SCAL_VALUE_FLOAT] = "a number",
        [SCAL_VALUE_STRING] = "a string",  [SCAL_VALUE_POINTER] = "a light userdata",
        [SCAL_VALUE_OBJECT] = "an object", [SCAL_VALUE_CONTAINER] = "a container",
        [SCAL_VALUE_TABLE] = "a table",
    };
    bool is_named = value->type == SCAL_VALUE_OBJECT && value->as.object.type->name != NULL;
    return is_named ? value->as.object.type->name : names[value->type];
}

static COLD scal_status refuse(const char *wanted, const scal_value *value) {
    return scal_fail(SCAL_BAD_ARGUMENT, "expected %s, got %s", wanted, describe(value));
}

static scal_status convert_integer(enum c_type type, const scal_value *value, union cell *cell) {
    int64_t integer = 0;
    if (value->type == SCAL_VALUE_INTEGER) {
        integer = value->as.integer;
    } else if (value->type != SCAL_VALUE_FLOAT) {
        return refuse("an integer", value);
    } else if (!float_to_integer(value->as.number, &integer)) {
        bool is_whole = fabs(value->as.number) >= 0x1p63;
        return scal_fail(is_whole ? SCAL_OUT_OF_RANGE : SCAL_BAD_ARGUMENT,
                         "%.14g does not fit in %s", value->as.number, types[type].name);
    }
    if (integer < types[type].least || integer > types[type].most) {
        return scal_fail(SCAL_OUT_OF_RANGE, "%" PRId64 " does not fit in %s", integer,
                         types[type].name);
    }
    switch (types[type].layout.size) {
    case sizeof cell->u8: cell->u8 = (uint8_t)integer; break;
    case sizeof cell->u16: cell->u16 = (uint16_t)integer; break;
    case sizeof cell->u32: cell->u32 = (uint32_t)integer; break;
    default: cell->u64 = (uint64_t)integer; break;
    }
    return SCAL_OK;
}

static scal_status convert_float(enum c_type type, const scal_value *value, union cell *cell) {
    if (!value_is_number(value)) {
        return refuse("a number", value);
    }
    double number = value_as_float(value);
    if (type == TYPE_F64) {
        cell->f64 = number;
        return SCAL_OK;
    }
    cell->f32 = (float)number;
    return isinf(cell->f32) && !isinf(number)
               ? scal_fail(SCAL_OUT_OF_RANGE, "%.14g does not fit in f32", number)
               : SCAL_OK;
}

scal_status bytes_of_value(const scal_value *value, scal_string *bytes) {
    static const uint8_t widths[] = {
        [SCAL_I8] = 1,  [SCAL_I16] = 2, [SCAL_I32] = 4, [SCAL_I64] = 8, [SCAL_U8] = 1,
        [SCAL_U16] = 2, [SCAL_U32] = 4, [SCAL_F32] = 4, [SCAL_F64] = 8,
    };
    if (value->type == SCAL_VALUE_STRING) {
        *bytes = value->as.string;
        return SCAL_OK;
    }
    if (value->type != SCAL_VALUE_CONTAINER) {
        return refuse("a string or a packed vector", value);
    }
    scal_buffer buffer;
    TRY(scal_buffer_of(&value->as.container, &buffer));
    /* Even for no bytes at all, C's functions want an address. */
    *bytes = (scal_string){buffer.data != NULL ? buffer.data : "",
                           buffer.count * widths[buffer.packing]};
    return SCAL_OK;
}

static bool is_text(const scal_value *value) {
    scal_kind kind = SCAL_STRING;
    if (value->type != SCAL_VALUE_CONTAINER) {
        return value->type == SCAL_VALUE_STRING;
    }
    /* One that has ended gets its answer when its bytes are read. */
    return scal_kind_of(&value->as.container, &kind) != SCAL_OK || kind == SCAL_STRING;
}

static scal_status convert_string(const scal_value *value, union cell *cell) {
    if (!is_text(value)) {
        return refuse("a string", value);
    }
    scal_string text = {"", 0};
    TRY(bytes_of_value(value, &text));
    if (strlen(text.bytes) != text.length) {
        return scal_fail(SCAL_BAD_ARGUMENT, "C would cut this string at its zero byte; "
                                            "pass it as a pointer and a size");
    }
    cell->pointer = (void *)text.bytes;
    return SCAL_OK;
}

static scal_status convert_pointer(const scal_value *value, union cell *cell) {
    scal_string bytes = {NULL, 0};
    switch (value->type) {
    case SCAL_VALUE_NIL: break;
    case SCAL_VALUE_POINTER: bytes.bytes = value->as.pointer; break;
    case SCAL_VALUE_STRING:
    case SCAL_VALUE_CONTAINER: TRY(bytes_of_value(value, &bytes)); break;
    default: return refuse("a light userdata, a string or a packed vector", value);
    }
    cell->pointer = (void *)bytes.bytes;
    return SCAL_OK;
}

scal_status cell_from_value(enum c_type type, const scal_value *value, union cell *cell) {
    switch (type) {
    case TYPE_STRING: return convert_string(value, cell);
    case TYPE_POINTER:
    case TYPE_CONTEXT: return convert_pointer(value, cell);
    case TYPE_F32:
    case TYPE_F64: return convert_float(type, value, cell);
    default: return convert_integer(type, value, cell);
    }
}

int64_t integer_of_result(enum c_type type, const union cell *result) {
    if (types[type].layout.size >= sizeof result->u64) {
        return (int64_t)result->u64;
    }
    return is_signed(type) ? (int64_t)result->signed_widened : (int64_t)result->widened;
}

scal_value value_of_result(enum c_type type, const union cell *result) {
    switch (type) {
    case TYPE_VOID: return scal_nil();
    case TYPE_F32: return scal_float(result->f32);
    case TYPE_F64: return scal_float(result->f64);
    case TYPE_STRING: return result->pointer != NULL ? scal_text(result->pointer) : scal_nil();
    case TYPE_POINTER: return result->pointer != NULL ? scal_pointer(result->pointer) : scal_nil();
    default: return scal_integer(integer_of_result(type, result));
    }
}
