#include "query/evaluation/lane_loops.h"

#include "query/evaluation/operators.h"

/* The words of two operands, and where their results go. */
struct operands {
    const uint64_t *left, *right;
    bool is_left_constant, is_right_constant;
    uint64_t *out;
    size_t count;
};

#define LOOP(type, read, left_index, right_index, expression)                                      \
    for (size_t index = 0; index < count; index++) {                                               \
        type a = read(left[left_index]);                                                           \
        type b = read(right[right_index]);                                                         \
        out[index] = (uint64_t)(expression);                                                       \
    }

/* Sets each word of `out` to `expression`, in which `a` and `b` are the operands. A constant gets
 * a loop of its own, which keeps it in a register. */
#define FOR_EACH_PAIR(type, read, expression)                                                      \
    do {                                                                                           \
        if (words.is_right_constant) {                                                             \
            LOOP(type, read, index, 0, expression)                                                 \
        } else if (words.is_left_constant) {                                                       \
            LOOP(type, read, 0, index, expression)                                                 \
        } else {                                                                                   \
            LOOP(type, read, index, index, expression)                                             \
        }                                                                                          \
    } while (0)

#define FOR_FLOATS(expression) FOR_EACH_PAIR(double, word_as_float, expression)
#define FOR_SIGNED(expression) FOR_EACH_PAIR(int64_t, (int64_t), expression)
#define FOR_BITS(expression) FOR_EACH_PAIR(uint64_t, (uint64_t), expression)

static bool is_comparison(enum opcode opcode) {
    return opcode >= OP_EQUAL && opcode <= OP_GREATER_OR_EQUAL;
}

static ALWAYS_INLINE bool of_floats(enum opcode opcode, struct operands words) {
    const uint64_t *left = words.left;
    const uint64_t *right = words.right;
    uint64_t *restrict out = words.out;
    size_t count = words.count;
    switch (opcode) {
    case OP_ADD: FOR_FLOATS(float_as_word(a + b)); break;
    case OP_SUBTRACT: FOR_FLOATS(float_as_word(a - b)); break;
    case OP_MULTIPLY: FOR_FLOATS(float_as_word(a * b)); break;
    case OP_DIVIDE: FOR_FLOATS(float_as_word(a / b)); break;
    case OP_FLOOR_DIVIDE: FOR_FLOATS(float_as_word(floor(a / b))); break;
    case OP_MODULO: FOR_FLOATS(float_as_word(float_modulo(a, b))); break;
    case OP_POWER: FOR_FLOATS(float_as_word(float_power(a, b))); break;
    case OP_EQUAL: FOR_FLOATS(a == b); break;
    case OP_NOT_EQUAL: FOR_FLOATS(a != b); break;
    case OP_LESS: FOR_FLOATS(a < b); break;
    case OP_LESS_OR_EQUAL: FOR_FLOATS(a <= b); break;
    case OP_GREATER: FOR_FLOATS(a > b); break;
    case OP_GREATER_OR_EQUAL: FOR_FLOATS(a >= b); break;
    case OP_MIN: FOR_FLOATS(float_as_word(b < a ? b : a)); break;
    case OP_MAX: FOR_FLOATS(float_as_word(a < b ? b : a)); break;
    default: return false;
    }
    return true;
}

static bool has_zero(const uint64_t *words, size_t count) {
    size_t zeros = 0;
    for (size_t index = 0; index < count; index++) {
        zeros += words[index] == 0;
    }
    return zeros != 0;
}

static ALWAYS_INLINE bool of_integers(enum opcode opcode, struct operands words) {
    const uint64_t *left = words.left;
    const uint64_t *right = words.right;
    uint64_t *restrict out = words.out;
    size_t count = words.count;
    if ((opcode == OP_FLOOR_DIVIDE || opcode == OP_MODULO) &&
        has_zero(right, words.is_right_constant ? 1 : count)) {
        return false;
    }
    switch (opcode) {
    case OP_ADD: FOR_BITS(a + b); break;
    case OP_SUBTRACT: FOR_BITS(a - b); break;
    case OP_MULTIPLY: FOR_BITS(a * b); break;
    case OP_FLOOR_DIVIDE: FOR_SIGNED(integer_floor_divide(a, b)); break;
    case OP_MODULO: FOR_SIGNED(integer_modulo(a, b)); break;
    case OP_BIT_AND: FOR_BITS(a & b); break;
    case OP_BIT_OR: FOR_BITS(a | b); break;
    case OP_BIT_XOR: FOR_BITS(a ^ b); break;
    case OP_SHIFT_LEFT: FOR_BITS(integer_shift_left(a, b)); break;
    case OP_SHIFT_RIGHT: FOR_BITS(integer_shift_left(a, 0 - b)); break;
    case OP_EQUAL: FOR_BITS(a == b); break;
    case OP_NOT_EQUAL: FOR_BITS(a != b); break;
    case OP_LESS: FOR_SIGNED(a < b); break;
    case OP_LESS_OR_EQUAL: FOR_SIGNED(a <= b); break;
    case OP_GREATER: FOR_SIGNED(a > b); break;
    case OP_GREATER_OR_EQUAL: FOR_SIGNED(a >= b); break;
    case OP_MIN: FOR_SIGNED(b < a ? b : a); break;
    case OP_MAX: FOR_SIGNED(a < b ? b : a); break;
    default: return false;
    }
    return true;
}

/* Points `words` at numbers as floats. Returns false if an integer is too large for the trick that
 * is used, which vector instructions can do and which is exact: 1.5 * 2^52 has a unit in its last
 * place, so adding an integer to its bits adds that integer to its value. */
static ALWAYS_INLINE bool as_floats(const struct lanes *lanes, size_t count,
                                    uint64_t *restrict room, const uint64_t **words) {
    const double bias = 0x1.8p52;
    const uint64_t *numbers = lanes->words;
    const uint32_t *tails = lanes->tails;
    uint64_t excess = 0;
    count = lanes_are_constant(lanes) ? 1 : count;
    *words = lanes->tags == FLOATS ? numbers : room;
    if (lanes->tags == INTEGERS) {
        for (size_t index = 0; index < count; index++) {
            excess |= (numbers[index] + (UINT64_C(1) << 51)) >> 52;
            room[index] = float_as_word(word_as_float(numbers[index] + float_as_word(bias)) - bias);
        }
    } else if (lanes->tags != FLOATS) {
        for (size_t index = 0; index < count; index++) {
            uint64_t is_integer = 0 - (uint64_t)(tails[index] == tail_of(TAG_INTEGER));
            uint64_t integer = numbers[index] & is_integer;
            excess |= (integer + (UINT64_C(1) << 51)) >> 52;
            room[index] = float_as_word(word_as_float(integer + float_as_word(bias)) - bias) |
                          (numbers[index] & ~is_integer);
        }
    }
    return excess == 0;
}

/* `out` has the results for floats. Puts `integers` in their place where both operands are. */
static ALWAYS_INLINE struct lanes merge_integers(const struct lane_loop *loop,
                                                 const uint64_t *integers) {
    const struct lanes left = *loop->left;
    const struct lanes right = *loop->right;
    const struct lane_buffer out = loop->out;
    unsigned tags = 0;
    for (size_t index = 0, count = loop->count; index < count; index++) {
        unsigned is_integer = ((lane_at(&left, index).tail ^ tail_of(TAG_INTEGER)) |
                               (lane_at(&right, index).tail ^ tail_of(TAG_INTEGER))) == 0;
        out.words[index] ^= (out.words[index] ^ integers[index]) & (0 - (uint64_t)is_integer);
        out.tails[index] = tail_of(TAG_FLOAT - is_integer);
        tags |= (unsigned)FLOATS >> is_integer;
    }
    return lanes_in(out, tags);
}

_Static_assert(TAG_INTEGER == TAG_FLOAT - 1, "merge_integers() counts on it");

/* Replaces each word of `out` by the left lane if it is 0, and by the right if it is 1. */
static ALWAYS_INLINE struct lanes choose(const struct lane_loop *loop) {
    const struct lanes left = *loop->left;
    const struct lanes right = *loop->right;
    const struct lane_buffer out = loop->out;
    unsigned tags = 0;
    for (size_t index = 0, count = loop->count; index < count; index++) {
        /* Masks, since a compiler would make a choice into a branch. */
        struct lane first = lane_at(&left, index);
        struct lane second = lane_at(&right, index);
        uint64_t mask = 0 - out.words[index];
        tags |= lane_put(out, index,
                         (struct lane){first.word ^ ((first.word ^ second.word) & mask),
                                       first.tail ^ ((first.tail ^ second.tail) & (uint32_t)mask)});
    }
    return lanes_in(out, tags);
}

static ALWAYS_INLINE bool of_two_numbers(const struct lane_loop *loop, struct lanes *result) {
    enum opcode opcode = loop->opcode;
    const struct lanes *left = loop->left;
    const struct lanes *right = loop->right;
    struct operands words = {
        left->words,     right->words, lanes_are_constant(left), lanes_are_constant(right),
        loop->out.words, loop->count};
    unsigned tags = left->tags | right->tags;
    bool is_always_float = opcode == OP_DIVIDE || opcode == OP_POWER;
    bool needs_floats = tags != INTEGERS || is_always_float;
    bool needs_integers = (left->tags & right->tags & INTEGERS) != 0 && !is_always_float &&
                          (tags == INTEGERS || !is_comparison(opcode));
    /* The result of these keeps the type of the operand that it is, as in max(0.5 - x, 0). */
    bool chooses = (opcode == OP_MIN || opcode == OP_MAX) && tags == NUMBERS;
    if (chooses) {
        opcode = opcode == OP_MIN ? OP_GREATER : OP_LESS;
        needs_integers = false;
    }
    if (needs_floats) {
        struct operands floats = words;
        if (!as_floats(left, loop->count, loop->converted[0], &floats.left) ||
            !as_floats(right, loop->count, loop->converted[1], &floats.right) ||
            !of_floats(opcode, floats)) {
            return false;
        }
        words.out = loop->converted[0];
    }
    if (chooses) {
        *result = choose(loop);
        return true;
    }
    if (needs_integers && !of_integers(opcode, words)) {
        return false;
    }
    unsigned tag = needs_floats ? TAG_FLOAT : TAG_INTEGER;
    *result = needs_floats && needs_integers
                  ? merge_integers(loop, words.out)
                  : lanes_of_one_tag(loop->out.words, loop->out,
                                     is_comparison(opcode) ? TAG_BOOLEAN : tag);
    return true;
}

#define FOR_EACH_WORD(expression)                                                                  \
    for (size_t index = 0; index < count; index++) {                                               \
        uint64_t a = words[index];                                                                 \
        out[index] = (uint64_t)(expression);                                                       \
    }

/* Returns false unless every result is an integer. */
static ALWAYS_INLINE bool round_floats(const uint64_t *words, size_t count, bool rounds_up,
                                       uint64_t *restrict out) {
    for (size_t index = 0; index < count; index++) {
        double number = word_as_float(words[index]);
        if (!(fabs(number) < 0x1p63)) {
            return false;
        }
        int64_t whole = (int64_t)number;
        out[index] = (uint64_t)(rounds_up ? whole + ((double)whole < number)
                                          : whole - ((double)whole > number));
    }
    return true;
}

static ALWAYS_INLINE bool of_one_number(const struct lane_loop *loop, struct lanes *result) {
    const uint64_t sign = UINT64_C(1) << 63;
    enum opcode opcode = loop->opcode;
    const uint64_t *words = loop->left->words;
    uint64_t *restrict out = loop->out.words;
    size_t count = loop->count;
    unsigned tags = loop->left->tags;
    unsigned tag = tags == INTEGERS ? TAG_INTEGER : TAG_FLOAT;
    if (opcode == OP_SQRT || opcode == OP_FLOOR || opcode == OP_CEIL) {
        tag = opcode == OP_SQRT ? TAG_FLOAT : TAG_INTEGER;
        if (!as_floats(loop->left, count, loop->converted[0], &words) ||
            (opcode != OP_SQRT && !round_floats(words, count, opcode == OP_CEIL, out))) {
            return false;
        }
        if (opcode == OP_SQRT) {
            FOR_EACH_WORD(float_as_word(sqrt(word_as_float(a))))
        }
    } else if ((opcode == OP_NEGATE || opcode == OP_ABS) && tags == NUMBERS) {
        for (size_t index = 0; index < count; index++) {
            uint64_t word = words[index];
            uint64_t changes = opcode == OP_NEGATE ? UINT64_MAX : 0 - (word >> 63);
            uint64_t is_float = 0 - (uint64_t)(loop->left->tails[index] == tail_of(TAG_FLOAT));
            out[index] =
                ((word ^ (sign & changes)) & is_float) | (((word ^ changes) - changes) & ~is_float);
        }
        memcpy(loop->out.tails, loop->left->tails, count * sizeof *loop->out.tails);
        *result = lanes_in(loop->out, tags);
        return true;
    } else if (opcode == OP_NEGATE) {
        FOR_EACH_WORD(tags == FLOATS ? a ^ sign : 0 - a)
    } else if (opcode == OP_ABS) {
        FOR_EACH_WORD(tags == FLOATS ? a & ~sign : ((int64_t)a < 0 ? 0 - a : a))
    } else {
        return false;
    }
    *result = lanes_of_one_tag(loop->out.words, loop->out, tag);
    return true;
}

/* Whether two of these lanes are equal just when they have the same bits. That is not so of an
 * integer and a float, of two floats, or of two values that lie elsewhere. */
static bool are_equal_by_bits(const struct lanes *left, const struct lanes *right) {
    const unsigned plain = (IMMEDIATES | NILS) & ~NUMBERS;
    return lanes_are(left, plain) || lanes_are(right, plain) ||
           (lanes_are(left, plain | INTEGERS) && lanes_are(right, plain | INTEGERS));
}

/* Returns false unless the right side is one long string, as in `path == $path`. */
static bool equal_long_string(const struct lanes *left, const struct lanes *right, size_t count,
                              bool if_equal, uint64_t *out) {
    const scal_value *wanted = lane_address(lane_at(right, 0));
    if (right->tags != BOXES || !lanes_are_constant(right) || wanted->type != SCAL_VALUE_STRING ||
        (left->tags & BOXES) != 0) {
        return false;
    }
    for (size_t index = 0; index < count; index++) {
        const struct slot slot = slot_of_lane(lane_at(left, index));
        out[index] = if_equal == (slot_tag(&slot) == TAG_LONG_STRING &&
                                  strings_equal(slot_string(&slot), wanted->as.string));
    }
    return true;
}

static ALWAYS_INLINE bool of_any_values(const struct lane_loop *loop, struct lanes *result) {
    const struct lanes left = *loop->left;
    const struct lanes right = *loop->right;
    const struct lane_buffer out = loop->out;
    size_t count = loop->count;
    enum opcode opcode = loop->opcode;
    if (opcode == OP_DEFAULT) {
        for (size_t index = 0; index < count; index++) {
            out.words[index] = lane_is_absent(lane_at(&left, index));
        }
        *result = choose(loop);
        return true;
    }
    bool is_equality = opcode == OP_EQUAL || opcode == OP_NOT_EQUAL;
    if (opcode == OP_NOT) {
        for (size_t index = 0; index < count; index++) {
            struct lane lane = lane_at(&left, index);
            out.words[index] = !lane_is_true(lane);
        }
    } else if (is_equality && are_equal_by_bits(&left, &right)) {
        for (size_t index = 0; index < count; index++) {
            out.words[index] =
                same_bits(lane_at(&left, index), lane_at(&right, index)) == (opcode == OP_EQUAL);
        }
    } else if (!is_equality ||
               !equal_long_string(&left, &right, count, opcode == OP_EQUAL, out.words)) {
        return false;
    }
    *result = lanes_of_one_tag(out.words, out, TAG_BOOLEAN);
    return true;
}

static ALWAYS_INLINE bool run(const struct lane_loop *loop, struct lanes *result) {
    if (!lanes_are(loop->left, NUMBERS) || !lanes_are(loop->right, NUMBERS) ||
        loop->opcode == OP_NOT || loop->opcode == OP_DEFAULT) {
        return of_any_values(loop, result);
    }
    return opcode_arity(loop->opcode) == 1 ? of_one_number(loop, result)
                                           : of_two_numbers(loop, result);
}

static NOINLINE bool run_portably(const struct lane_loop *loop, struct lanes *result) {
    return run(loop, result);
}

#if defined(HAS_GNU_C) && defined(__x86_64__)

/* The baseline of x86-64 has two lanes at a time, and cannot compare integers of 64 bits. */
static __attribute__((target("avx2"))) bool run_with_avx2(const struct lane_loop *loop,
                                                          struct lanes *result) {
    return run(loop, result);
}

bool lane_loop_run(const struct lane_loop *loop, struct lanes *result) {
    enum { WORTH_WIDE_REGISTERS = 8 };
    return loop->count >= WORTH_WIDE_REGISTERS && __builtin_cpu_supports("avx2")
               ? run_with_avx2(loop, result)
               : run_portably(loop, result);
}

#else

bool lane_loop_run(const struct lane_loop *loop, struct lanes *result) {
    return run_portably(loop, result);
}

#endif

size_t lanes_pick(const struct lanes *lanes, size_t count, bool wanted, uint16_t *picked) {
    const struct lanes values = *lanes;
    size_t found = 0;
    if (values.tags == BOOLEANS && !lanes_are_constant(lanes)) {
        UNROLLED for (size_t index = 0; index < count; index++) {
            picked[found] = (uint16_t)index;
            found += (size_t)values.words[index] ^ !wanted;
        }
        return found;
    }
    for (size_t index = 0; index < count; index++) {
        struct lane lane = lane_at(&values, index);
        picked[found] = (uint16_t)index;
        found += lane_is_true(lane) == wanted;
    }
    return found;
}
