/* A program is a compiled text: steps for a machine with a stack of values.
 *
 *     hp > 0 and x + $dx      FIELD hp, CONSTANT 0, GREATER, AND, FIELD x, PARAMETER dx, ADD, JOIN
 *
 * The steps between AND (or OR) and its JOIN run only for the elements that need them. A program
 * knows nothing of any container, so one serves every call with its text. */
#ifndef SCAL_QUERY_PROGRAM_H
#define SCAL_QUERY_PROGRAM_H

#include "resources/resource.h"
#include "scal/query.h"
#include "values/string.h"

enum opcode {
    /* These push a value. */
    OP_CONSTANT,
    OP_PARAMETER,
    OP_ELEMENT,
    OP_KEY,
    OP_FIELD, /* of the element, under a constant string */

    OP_AND,
    OP_OR,
    OP_JOIN,

    /* These replace one value. */
    OP_MEMBER, /* of the value, under a constant string */
    OP_NEGATE,
    OP_NOT,
    OP_LENGTH,
    OP_BIT_NOT,
    OP_ABS,
    OP_FLOOR,
    OP_CEIL,
    OP_SQRT,
    OP_LOWER,
    OP_TYPE,

    /* These replace two. */
    OP_INDEX,
    OP_ADD,
    OP_SUBTRACT,
    OP_MULTIPLY,
    OP_DIVIDE,
    OP_FLOOR_DIVIDE,
    OP_MODULO,
    OP_POWER,
    OP_BIT_AND,
    OP_BIT_OR,
    OP_BIT_XOR,
    OP_SHIFT_LEFT,
    OP_SHIFT_RIGHT,
    OP_EQUAL,
    OP_NOT_EQUAL,
    OP_LESS,
    OP_LESS_OR_EQUAL,
    OP_GREATER,
    OP_GREATER_OR_EQUAL,
    OP_MIN,
    OP_MAX,
    OP_CONCATENATE,
    OP_STARTS_WITH,
    OP_CONTAINS,
    OP_DEFAULT,

    /* This replaces three. */
    OP_SUB,
    OPCODE_COUNT
};

/* How many values a step other than AND, OR and JOIN takes from the stack. */
static inline size_t opcode_arity(enum opcode opcode) {
    return (size_t)(opcode >= OP_MEMBER) + (opcode >= OP_INDEX) + (opcode >= OP_SUB);
}

/* How each operator and function is written; NULL for the other opcodes. */
extern const char *const opcode_names[OPCODE_COUNT];

struct step {
    enum opcode opcode;
    /* The step is the left side of an assignment. It does not run, so its operands stay on the
     * stack, from the level `link` on. */
    bool is_target;
    uint16_t link;       /* of AND and OR: the index of the JOIN */
    uint16_t from, to;   /* the part of the text whose value this step gives */
    scal_value constant; /* or the name of a field, a member or a parameter */
};

enum grammar { GRAMMAR_EXPRESSION, GRAMMAR_ASSIGNMENT, GRAMMAR_AGGREGATE };

enum aggregate { AGGREGATE_COUNT, AGGREGATE_SUM, AGGREGATE_MIN, AGGREGATE_MAX, AGGREGATE_MEAN };

struct program {
    scal_resource *home;
    size_t references; /* a callback can push a running program out of the cache */
    size_t bytes;
    scal_string text;
    enum grammar grammar;
    enum aggregate aggregate;
    size_t target_count; /* of an assignment: its right sides are that many last results */
    size_t result_count; /* the values that are on the stack at the end */
    size_t stack_depth;
    size_t branch_depth; /* how many of AND and OR can be open at once */
    size_t step_count;
    struct step steps[];
};

static inline scal_string step_text(const struct program *program, const struct step *step) {
    return (scal_string){program->text.bytes + step->from, (size_t)(step->to - step->from)};
}

/* Compiles into the metadata of `home`, with one reference. */
scal_status program_compile(scal_resource *home, scal_string text, enum grammar grammar,
                            struct program **compiled);

/* The same by way of `cache`, unless that is NULL. */
scal_status program_obtain(scal_query_cache *cache, scal_resource *home, scal_string text,
                           enum grammar grammar, struct program **obtained);

/* Fails, because the parameter at `step` has no value. */
COLD scal_status program_refuse_parameter(const struct program *program, const struct step *step);

void program_release(struct program *program);

#endif
