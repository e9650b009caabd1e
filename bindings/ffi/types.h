/* The C types that a signature can name, and how values become them and come back. */
#ifndef SCAL_FFI_TYPES_H
#define SCAL_FFI_TYPES_H

#include "ffi/libffi.h"
#include "scal/value.h"

enum c_type {
    TYPE_VOID,
    TYPE_INT,
    TYPE_I8,
    TYPE_I16,
    TYPE_I32,
    TYPE_I64,
    TYPE_U8,
    TYPE_U16,
    TYPE_U32,
    TYPE_U64,
    TYPE_SIZE,
    TYPE_ALIGN,
    TYPE_F32,
    TYPE_F64,
    TYPE_STRING,
    TYPE_POINTER,
    TYPE_CONTEXT,
    TYPE_COUNT
};

static inline bool is_signed(enum c_type type) { return type >= TYPE_INT && type <= TYPE_I64; }
static inline bool is_integer(enum c_type type) { return type >= TYPE_INT && type <= TYPE_ALIGN; }
static inline bool is_pointer(enum c_type type) {
    return type == TYPE_POINTER || type == TYPE_CONTEXT;
}

/* One argument or result, as libffi reads and writes it. */
union cell {
    uint8_t u8;
    uint16_t u16;
    uint32_t u32;
    uint64_t u64;
    size_t size;
    float f32;
    double f64;
    void *pointer;
    ffi_arg widened; /* a result that is narrower than this comes back so */
    ffi_sarg signed_widened;
};

const char *type_name(enum c_type type);
ffi_type *type_layout(enum c_type type);

/* TYPE_COUNT for a name that is no type. */
enum c_type type_named(const char *name);

/* Fails unless `value` is exactly a `type`, or only loses precision as a float. A string must
 * have a zero byte after its end. */
scal_status cell_from_value(enum c_type type, const scal_value *value, union cell *cell);

/* Points at the contents of a string or a packed vector, and reads their size in bytes. */
scal_status bytes_of_value(const scal_value *value, scal_string *bytes);

/* A result of one of the integer types. A u64 past the largest integer wraps around. */
int64_t integer_of_result(enum c_type type, const union cell *result);

/* A result of any type; nil for void and for NULL. A string still lies in the library's memory. */
scal_value value_of_result(enum c_type type, const union cell *result);

#endif
