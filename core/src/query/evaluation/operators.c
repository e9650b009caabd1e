#include "query/evaluation/operators.h"

#include "containers/reading/equality.h"
#include "containers/reading/order.h"
#include "values/number.h"

const char *operand_phrase(const scal_value *value) {
    return value->type == SCAL_VALUE_POINTER && value->as.pointer == NULL
               ? "null"
               : value_with_article(value);
}

scal_status operand_refuse(const struct application *application, size_t index,
                           const char *wanted) {
    char number[NUMBER_TEXT_SIZE];
    const scal_value *operand = &application->operands[index];
    scal_string text = application->texts[index];
    return FAIL(SCAL_BAD_ARGUMENT, "'%s' needs %s, but %.*s is %s",
                opcode_names[application->opcode], wanted, quoted_length(text), text.bytes,
                value_is_number(operand) ? number_text(operand, number).bytes
                                         : operand_phrase(operand));
}

scal_status operand_as_integer(const struct application *application, size_t index,
                               int64_t *integer) {
    scal_value operand = application->operands[index];
    number_normalize(&operand);
    if (operand.type != SCAL_VALUE_INTEGER) {
        return operand_refuse(application, index, "an integer");
    }
    *integer = operand.as.integer;
    return SCAL_OK;
}

static scal_status check_numbers(const struct application *application) {
    for (size_t index = 0; index < opcode_arity(application->opcode); index++) {
        if (!value_is_number(&application->operands[index])) {
            return operand_refuse(application, index, "a number");
        }
    }
    return SCAL_OK;
}

/* floor and ceil give an integer where one fits. */
static struct lane whole_number(double number) {
    int64_t integer = 0;
    return float_to_integer(number, &integer) ? lane_of_integer(integer) : lane_of_float(number);
}

static struct lane of_one_number(enum opcode opcode, const scal_value *operand) {
    if (operand->type == SCAL_VALUE_INTEGER && opcode != OP_SQRT) {
        uint64_t bits = (uint64_t)operand->as.integer;
        bool is_negated = opcode == OP_NEGATE || (opcode == OP_ABS && operand->as.integer < 0);
        return lane_make(TAG_INTEGER, is_negated ? 0 - bits : bits);
    }
    double number = value_as_float(operand);
    switch (opcode) {
    case OP_NEGATE: return lane_of_float(-number);
    case OP_ABS: return lane_of_float(fabs(number));
    case OP_FLOOR: return whole_number(floor(number));
    case OP_CEIL: return whole_number(ceil(number));
    default: return lane_of_float(sqrt(number));
    }
}

static double of_two_floats(enum opcode opcode, double left, double right) {
    switch (opcode) {
    case OP_ADD: return left + right;
    case OP_SUBTRACT: return left - right;
    case OP_MULTIPLY: return left * right;
    case OP_DIVIDE: return left / right;
    case OP_FLOOR_DIVIDE: return floor(left / right);
    case OP_MODULO: return float_modulo(left, right);
    default: return float_power(left, right);
    }
}

/* Unsigned, so that each wraps around. */
static uint64_t of_two_integers(enum opcode opcode, uint64_t left, uint64_t right) {
    switch (opcode) {
    case OP_ADD: return left + right;
    case OP_SUBTRACT: return left - right;
    case OP_MULTIPLY: return left * right;
    case OP_FLOOR_DIVIDE: return (uint64_t)integer_floor_divide((int64_t)left, (int64_t)right);
    case OP_MODULO: return (uint64_t)integer_modulo((int64_t)left, (int64_t)right);
    case OP_BIT_AND: return left & right;
    case OP_BIT_OR: return left | right;
    case OP_SHIFT_LEFT: return integer_shift_left(left, right);
    case OP_SHIFT_RIGHT: return integer_shift_left(left, 0 - right);
    default: return left ^ right;
    }
}

static scal_status arithmetic(const struct application *application, struct lane *result) {
    enum opcode opcode = application->opcode;
    const scal_value *left = &application->operands[0];
    const scal_value *right = &application->operands[1];
    TRY(check_numbers(application));
    if (opcode_arity(opcode) == 1) {
        *result = of_one_number(opcode, left);
    } else if (left->type == SCAL_VALUE_FLOAT || right->type == SCAL_VALUE_FLOAT ||
               opcode == OP_DIVIDE || opcode == OP_POWER) {
        *result = lane_of_float(of_two_floats(opcode, value_as_float(left), value_as_float(right)));
    } else if (right->as.integer == 0 && (opcode == OP_FLOOR_DIVIDE || opcode == OP_MODULO)) {
        return operand_refuse(application, 1, "a divisor other than zero");
    } else {
        *result = lane_make(TAG_INTEGER, of_two_integers(opcode, (uint64_t)left->as.integer,
                                                         (uint64_t)right->as.integer));
    }
    return SCAL_OK;
}

static scal_status bitwise(const struct application *application, struct lane *result) {
    /* A complement is an exclusive or with -1. */
    int64_t operands[] = {0, -1};
    TRY(operand_as_integer(application, 0, &operands[0]));
    if (application->opcode != OP_BIT_NOT) {
        TRY(operand_as_integer(application, 1, &operands[1]));
    }
    *result = lane_make(TAG_INTEGER, of_two_integers(application->opcode, (uint64_t)operands[0],
                                                     (uint64_t)operands[1]));
    return SCAL_OK;
}

static COLD scal_status refuse_comparison(const struct application *application) {
    const scal_string *texts = application->texts;
    return FAIL(SCAL_BAD_ARGUMENT, "'%s' cannot compare %.*s, which is %s, with %.*s, which is %s",
                opcode_names[application->opcode], quoted_length(texts[0]), texts[0].bytes,
                operand_phrase(&application->operands[0]), quoted_length(texts[1]), texts[1].bytes,
                operand_phrase(&application->operands[1]));
}

static scal_status compare(const struct application *application, struct lane *result) {
    const scal_value *left = &application->operands[0];
    const scal_value *right = &application->operands[1];
    int order = 0;
    bool is_ordered = !value_is_nan(left) && !value_is_nan(right);
    if (value_is_number(left) && value_is_number(right)) {
        order = is_ordered ? number_compare(left, right) : 0;
    } else if (left->type == SCAL_VALUE_STRING && right->type == SCAL_VALUE_STRING) {
        order = strings_compare(left->as.string, right->as.string);
    } else {
        return refuse_comparison(application);
    }
    switch (application->opcode) {
    case OP_MIN: return lane_borrow(application->scratch, order > 0 ? right : left, result);
    case OP_MAX: return lane_borrow(application->scratch, order < 0 ? right : left, result);
    case OP_LESS: *result = lane_of_boolean(order < 0); break;
    case OP_GREATER: *result = lane_of_boolean(order > 0); break;
    case OP_LESS_OR_EQUAL: *result = lane_of_boolean(is_ordered && order <= 0); break;
    default: *result = lane_of_boolean(is_ordered && order >= 0); break;
    }
    return SCAL_OK;
}

static scal_status equality(const struct application *application, struct lane *result) {
    const scal_value *operands = application->operands;
    bool equal = operands[0].type == SCAL_VALUE_NIL && operands[1].type == SCAL_VALUE_NIL;
    TRY(equal ? SCAL_OK : values_equal(&operands[0], &operands[1], &equal));
    *result = lane_of_boolean(equal == (application->opcode == OP_EQUAL));
    return SCAL_OK;
}

static scal_status length(const struct application *application, struct lane *result) {
    const scal_value *operand = &application->operands[0];
    size_t size = 0;
    if (operand->type == SCAL_VALUE_STRING) {
        size = operand->as.string.length;
    } else {
        TRY(operand->type == SCAL_VALUE_CONTAINER
                ? scal_size(&operand->as.container, &size)
                : operand_refuse(application, 0, "a string or a container"));
    }
    *result = lane_of_integer((int64_t)size);
    return SCAL_OK;
}

/* The core knows a Lua value that is held by reference only by the name of its type. */
static const char *type_of_object(const scal_type *type) {
    static const char *const names[][2] = {
        {"a function", "function"}, {"a coroutine", "thread"}, {"a table reference", "table"}};
    for (size_t index = 0; type->name != NULL && index < COUNT_OF(names); index++) {
        if (strcmp(type->name, names[index][0]) == 0) {
            return names[index][1];
        }
    }
    return "userdata";
}

static scal_status type(const struct application *application, struct lane *result) {
    const scal_value *operand = &application->operands[0];
    const char *name = "number";
    scal_kind kind = 0;
    switch (operand->type) {
    case SCAL_VALUE_NIL: name = "nil"; break;
    case SCAL_VALUE_BOOLEAN: name = "boolean"; break;
    case SCAL_VALUE_STRING: name = "string"; break;
    case SCAL_VALUE_POINTER: name = operand->as.pointer == NULL ? "null" : "userdata"; break;
    case SCAL_VALUE_OBJECT: name = type_of_object(operand->as.object.type); break;
    case SCAL_VALUE_CONTAINER:
        TRY(scal_kind_of(&operand->as.container, &kind));
        name = scal_kind_name(kind);
        break;
    default: break;
    }
    scal_value text = scal_text(name);
    return lane_borrow(application->scratch, &text, result);
}

scal_status operator_apply(const struct application *application, struct lane *result) {
    switch (application->opcode) {
    case OP_LENGTH: return length(application, result);
    case OP_TYPE: return type(application, result);
    case OP_BIT_NOT:
    case OP_BIT_AND:
    case OP_BIT_OR:
    case OP_BIT_XOR:
    case OP_SHIFT_LEFT:
    case OP_SHIFT_RIGHT: return bitwise(application, result);
    case OP_EQUAL:
    case OP_NOT_EQUAL: return equality(application, result);
    case OP_LESS:
    case OP_LESS_OR_EQUAL:
    case OP_GREATER:
    case OP_GREATER_OR_EQUAL:
    case OP_MIN:
    case OP_MAX: return compare(application, result);
    case OP_LOWER:
    case OP_CONCATENATE:
    case OP_STARTS_WITH:
    case OP_CONTAINS:
    case OP_SUB: return string_operator_apply(application, result);
    default: return arithmetic(application, result);
    }
}
