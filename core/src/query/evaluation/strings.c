/* The operators and functions on strings. As in Lua, each takes a number for its text; and a scal
 * string for its bytes. */
#include "query/evaluation/operators.h"

#include "containers/building/text.h"
#include "containers/reading/equality.h"
#include "containers/reading/view.h"
#include "values/number.h"

static bool is_scal_string(const scal_value *value) {
    return value->type == SCAL_VALUE_CONTAINER &&
           scal_last_kind(&value->as.container) == SCAL_STRING;
}

static ALWAYS_INLINE scal_status operand_as_text(const struct application *application,
                                                 size_t index, char number[NUMBER_TEXT_SIZE],
                                                 scal_string *text) {
    const scal_value *operand = &application->operands[index];
    if (LIKELY(operand->type == SCAL_VALUE_STRING)) {
        *text = operand->as.string;
    } else if (value_is_number(operand) || is_scal_string(operand)) {
        return value_text(operand, number, text);
    } else {
        return operand_refuse(application, index, "a string");
    }
    return SCAL_OK;
}

/* Makes a string of `first` followed by `second`. */
static scal_status join(const struct application *application, scal_string first,
                        scal_string second, struct lane *result) {
    char few[SHORT_STRING_MAX];
    size_t length = first.length + second.length;
    char *bytes = length <= sizeof few ? few : scratch_take(application->scratch, length, 1);
    if (bytes == NULL) {
        return SCAL_NO_MEMORY;
    }
    memcpy(bytes, first.bytes, first.length);
    memcpy(bytes + first.length, second.bytes, second.length);
    for (size_t index = 0; application->opcode == OP_LOWER && index < length; index++) {
        bytes[index] = (char)(bytes[index] + (bytes[index] >= 'A' && bytes[index] <= 'Z') * 32);
    }
    scal_value joined = scal_bytes(bytes, length);
    return lane_borrow(application->scratch, &joined, result);
}

/* How many bytes lie up to and including a position, where -1 is the last. */
static size_t bytes_up_to(int64_t position, size_t length) {
    uint64_t distance = position >= 0 ? (uint64_t)position : (uint64_t)(-1 - position);
    size_t clipped = distance < length ? (size_t)distance : length;
    return position >= 0 ? clipped : length - clipped;
}

static scal_status sub(const struct application *application, scal_string text,
                       struct lane *result) {
    int64_t first = 0;
    int64_t last = -1;
    TRY(operand_as_integer(application, 1, &first));
    if (application->operands[2].type != SCAL_VALUE_NIL) {
        TRY(operand_as_integer(application, 2, &last));
    }
    size_t to = bytes_up_to(last, text.length);
    size_t from = size_min(size_max(bytes_up_to(first, text.length + (first > 0)), 1) - 1, to);
    return join(application, (scal_string){text.bytes + from, to - from}, (scal_string){"", 0},
                result);
}

static bool starts_with(scal_string text, scal_string prefix) {
    return text.length >= prefix.length &&
           strings_equal((scal_string){text.bytes, prefix.length}, prefix);
}

static bool text_contains(scal_string text, scal_string part) {
    while (!starts_with(text, part)) {
        const char *next = text.length > part.length
                               ? memchr(text.bytes + 1, part.bytes[0], text.length - part.length)
                               : NULL;
        if (next == NULL) {
            return false;
        }
        text = (scal_string){next, text.length - (size_t)(next - text.bytes)};
    }
    return true;
}

static NOINLINE scal_status container_contains(const scal_container *container,
                                               const scal_value *wanted, struct lane *result) {
    struct view view;
    bool is_found = false;
    TRY(view_open(container, &view));
    for (size_t position = view_seek(&view, 0); !is_found && position != SCAL_NO_INDEX;
         position = view_seek(&view, position + 1)) {
        scal_value element;
        TRY(view_element(&view, position, &element));
        TRY(values_equal(&element, wanted, &is_found));
    }
    *result = lane_of_boolean(is_found);
    return SCAL_OK;
}

scal_status string_operator_apply(const struct application *application, struct lane *result) {
    enum opcode opcode = application->opcode;
    const scal_value *operands = application->operands;
    if (opcode == OP_CONTAINS && operands[0].type == SCAL_VALUE_CONTAINER &&
        !is_scal_string(&operands[0])) {
        return container_contains(&operands[0].as.container, &operands[1], result);
    }
    char numbers[2][NUMBER_TEXT_SIZE];
    scal_string first = {"", 0};
    scal_string second = {"", 0};
    TRY(operand_as_text(application, 0, numbers[0], &first));
    if (opcode_arity(opcode) == 2) {
        TRY(operand_as_text(application, 1, numbers[1], &second));
    }
    switch (opcode) {
    case OP_SUB: return sub(application, first, result);
    case OP_STARTS_WITH: *result = lane_of_boolean(starts_with(first, second)); return SCAL_OK;
    case OP_CONTAINS: *result = lane_of_boolean(text_contains(first, second)); return SCAL_OK;
    default: return join(application, first, second, result);
    }
}
