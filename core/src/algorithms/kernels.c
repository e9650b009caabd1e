/* Each loop is written once, as independent lanes that a compiler turns into vector instructions,
 * and is inlined into one function for each instruction set. */
#include "algorithms/kernels.h"

#include "containers/engines/array.h"
#include "support/bits.h"

#include <math.h>

enum { SUM_LANES = 16, LANE_BYTES = 128 };

#ifdef HAS_GNU_C
#define UNROLL_LANES _Pragma("GCC unroll 8")
#else
#define UNROLL_LANES
#endif

static ALWAYS_INLINE int64_t integer_at(const void *data, scal_packing packing, size_t index) {
    struct slot slot = packed_load(data, packing, index);
    return slot_integer(&slot);
}

static ALWAYS_INLINE double float_at(const void *data, scal_packing packing, size_t index) {
    struct slot slot = packed_load(data, packing, index);
    return slot_float(&slot);
}

/* Runs `statement` for each `number` of the data, with its `lane`. Needs `data` and `count`. */
#define FOR_EACH_IN_LANES(type, lanes, statement)                                                  \
    do {                                                                                           \
        const char *next = data;                                                                   \
        type number;                                                                               \
        for (size_t rounds = count / (lanes); rounds != 0; rounds--) {                             \
            UNROLL_LANES for (size_t lane = 0; lane < (lanes); lane++) {                           \
                memcpy(&number, next + lane * sizeof number, sizeof number);                       \
                statement;                                                                         \
            }                                                                                      \
            next += (lanes) * sizeof number;                                                       \
        }                                                                                          \
        for (size_t lane = 0; lane < count % (lanes); lane++) {                                    \
            memcpy(&number, next + lane * sizeof number, sizeof number);                           \
            statement;                                                                             \
        }                                                                                          \
    } while (0)

#define ADD_INTEGERS(type) FOR_EACH_IN_LANES(type, SUM_LANES, sums[lane] += (uint64_t)number)

static ALWAYS_INLINE scal_value sum_integers(const void *data, scal_packing packing, size_t count) {
    uint64_t sums[SUM_LANES] = {0};
    switch (packing) {
    case SCAL_I8: ADD_INTEGERS(int8_t); break;
    case SCAL_I16: ADD_INTEGERS(int16_t); break;
    case SCAL_I32: ADD_INTEGERS(int32_t); break;
    case SCAL_U8: ADD_INTEGERS(uint8_t); break;
    case SCAL_U16: ADD_INTEGERS(uint16_t); break;
    case SCAL_U32: ADD_INTEGERS(uint32_t); break;
    default: ADD_INTEGERS(int64_t); break;
    }
    for (size_t lane = 1; lane < SUM_LANES; lane++) {
        sums[0] += sums[lane];
    }
    return scal_integer((int64_t)sums[0]);
}

static ALWAYS_INLINE scal_value sum_floats(const void *data, scal_packing packing, size_t count) {
    double sums[SUM_LANES] = {0};
    if (packing == SCAL_F32) {
        FOR_EACH_IN_LANES(float, SUM_LANES, sums[lane] += (double)number);
    } else {
        FOR_EACH_IN_LANES(double, SUM_LANES, sums[lane] += number);
    }
    double total = 0;
    for (size_t lane = 0; lane < SUM_LANES; lane++) {
        total += sums[lane];
    }
    /* Which NaN an addition passes on depends on the order of its operands. */
    return scal_float(isnan(total) ? (double)NAN : total);
}

static ALWAYS_INLINE scal_value sum(const void *data, scal_packing packing, size_t count) {
    return packing >= SCAL_F32 ? sum_floats(data, packing, count)
                               : sum_integers(data, packing, count);
}

/* A NaN compares false, so it never wins. */
#define BETTER(challenger, holder)                                                                 \
    ((greatest ? (challenger) > (holder) : (challenger) < (holder)) ? (challenger) : (holder))

#define FIND_BEST(type, best)                                                                      \
    do {                                                                                           \
        type bests[LANE_BYTES / sizeof(type)];                                                     \
        for (size_t lane = 0; lane < COUNT_OF(bests); lane++) {                                    \
            bests[lane] = (type)(best);                                                            \
        }                                                                                          \
        FOR_EACH_IN_LANES(type, COUNT_OF(bests), bests[lane] = BETTER(number, bests[lane]));       \
        for (size_t lane = 0; lane < COUNT_OF(bests); lane++) {                                    \
            (best) = BETTER(bests[lane], best);                                                    \
        }                                                                                          \
    } while (0)

static ALWAYS_INLINE scal_value extreme_integer(const void *data, scal_packing packing,
                                                size_t count, bool greatest) {
    int64_t best = integer_at(data, packing, 0);
    switch (packing) {
    case SCAL_I8: FIND_BEST(int8_t, best); break;
    case SCAL_I16: FIND_BEST(int16_t, best); break;
    case SCAL_I32: FIND_BEST(int32_t, best); break;
    case SCAL_U8: FIND_BEST(uint8_t, best); break;
    case SCAL_U16: FIND_BEST(uint16_t, best); break;
    case SCAL_U32: FIND_BEST(uint32_t, best); break;
    default: FIND_BEST(int64_t, best); break;
    }
    return scal_integer(best);
}

/* The lanes cannot tell which zero came first, nor an infinity from no number at all. */
static ALWAYS_INLINE double first_equal(const void *data, scal_packing packing, size_t count,
                                        double wanted) {
    for (size_t index = 0; index < count; index++) {
        if (float_at(data, packing, index) == wanted) {
            return float_at(data, packing, index);
        }
    }
    return float_at(data, packing, 0);
}

static ALWAYS_INLINE scal_value extreme_float(const void *data, scal_packing packing, size_t count,
                                              bool greatest) {
    double best = greatest ? -HUGE_VAL : HUGE_VAL;
    if (packing == SCAL_F32) {
        FIND_BEST(float, best);
    } else {
        FIND_BEST(double, best);
    }
    return scal_float(best == 0 || isinf(best) ? first_equal(data, packing, count, best) : best);
}

static ALWAYS_INLINE scal_value extreme(const void *data, scal_packing packing, size_t count,
                                        bool greatest) {
    /* Each direction gets loops of its own. */
    if (packing >= SCAL_F32) {
        return greatest ? extreme_float(data, packing, count, true)
                        : extreme_float(data, packing, count, false);
    }
    return greatest ? extreme_integer(data, packing, count, true)
                    : extreme_integer(data, packing, count, false);
}

static scal_value portable_sum(const void *data, scal_packing packing, size_t count) {
    return sum(data, packing, count);
}

static scal_value portable_extreme(const void *data, scal_packing packing, size_t count,
                                   bool greatest) {
    return extreme(data, packing, count, greatest);
}

static size_t portable_count_bits(const void *words, size_t count) {
    size_t total = 0;
    for (size_t index = 0; index < count; index++) {
        uint64_t word = 0;
        memcpy(&word, (const char *)words + index * sizeof word, sizeof word);
        total += count_ones(word);
    }
    return total;
}

const struct kernels portable_kernels = {portable_sum, portable_extreme, portable_count_bits};

#if defined(HAS_GNU_C) && defined(__x86_64__)

#include <immintrin.h>

#define AVX2 __attribute__((target("avx2")))

static AVX2 scal_value avx2_sum(const void *data, scal_packing packing, size_t count) {
    return sum(data, packing, count);
}

static AVX2 scal_value avx2_extreme(const void *data, scal_packing packing, size_t count,
                                    bool greatest) {
    return extreme(data, packing, count, greatest);
}

/* Looks each half of each byte up in a table that fits a register. */
static AVX2 size_t avx2_count_bits(const void *words, size_t count) {
    enum { WORDS_AT_ONCE = sizeof(__m256i) / sizeof(uint64_t) };
    const __m256i table =
        _mm256_broadcastsi128_si256(_mm_setr_epi8(0, 1, 1, 2, 1, 2, 2, 3, 1, 2, 2, 3, 2, 3, 3, 4));
    const __m256i half = _mm256_set1_epi8(0x0F);
    __m256i totals = _mm256_setzero_si256();
    const char *next = words;
    for (; count >= WORDS_AT_ONCE; count -= WORDS_AT_ONCE, next += sizeof(__m256i)) {
        __m256i bytes = _mm256_loadu_si256((const void *)next);
        __m256i low = _mm256_shuffle_epi8(table, bytes & half);
        __m256i high = _mm256_shuffle_epi8(table, _mm256_srli_epi16(bytes, 4) & half);
        totals += _mm256_sad_epu8(_mm256_add_epi8(low, high), _mm256_setzero_si256());
    }
    return (size_t)(totals[0] + totals[1] + totals[2] + totals[3]) +
           portable_count_bits(next, count);
}

const struct kernels *best_kernels(void) {
    static const struct kernels avx2_kernels = {avx2_sum, avx2_extreme, avx2_count_bits};
    return __builtin_cpu_supports("avx2") ? &avx2_kernels : &portable_kernels;
}

#elif defined(HAS_GNU_C) && defined(__aarch64__) && defined(__ARM_NEON) && IS_LITTLE_ENDIAN

#include <arm_neon.h>

/* Every such processor has NEON, so the compiler may use it for the lanes above. These are the
 * loops for which NEON has instructions that the lanes do not lead a compiler to. */

/* Two sums of 64 bits, with a register of narrower numbers added. Each step adds neighbours into
 * lanes of twice the width, so nothing overflows. */
static ALWAYS_INLINE int64x2_t add_widened(int64x2_t sums, uint8x16_t bytes, scal_packing packing) {
    uint64x2_t unsigned_sums = vreinterpretq_u64_s64(sums);
    uint32x4_t words = vreinterpretq_u32_u8(bytes);
    switch (packing) {
    case SCAL_I8: return vpadalq_s32(sums, vpaddlq_s16(vpaddlq_s8(vreinterpretq_s8_u8(bytes))));
    case SCAL_I16: return vpadalq_s32(sums, vpaddlq_s16(vreinterpretq_s16_u8(bytes)));
    case SCAL_I32: return vpadalq_s32(sums, vreinterpretq_s32_u8(bytes));
    case SCAL_U8: words = vpaddlq_u16(vpaddlq_u8(bytes)); break;
    case SCAL_U16: words = vpaddlq_u16(vreinterpretq_u16_u8(bytes)); break;
    default: break;
    }
    return vreinterpretq_s64_u64(vpadalq_u32(unsigned_sums, words));
}

static ALWAYS_INLINE scal_value sum_widened(const void *data, scal_packing packing, size_t count) {
    size_t at_once = 2 * sizeof(uint8x16_t) / packing_width(packing);
    int64x2_t first = vdupq_n_s64(0);
    int64x2_t second = first;
    const uint8_t *next = data;
    for (; count >= at_once; count -= at_once, next += 2 * sizeof(uint8x16_t)) {
        first = add_widened(first, vld1q_u8(next), packing);
        second = add_widened(second, vld1q_u8(next + sizeof(uint8x16_t)), packing);
    }
    uint64_t total =
        vaddvq_u64(vreinterpretq_u64_s64(first)) + vaddvq_u64(vreinterpretq_u64_s64(second));
    for (size_t index = 0; index < count; index++) {
        total += (uint64_t)integer_at(next, packing, index);
    }
    return scal_integer((int64_t)total);
}

static scal_value neon_sum(const void *data, scal_packing packing, size_t count) {
    switch (packing) {
    case SCAL_I8: return sum_widened(data, SCAL_I8, count);
    case SCAL_I16: return sum_widened(data, SCAL_I16, count);
    case SCAL_I32: return sum_widened(data, SCAL_I32, count);
    case SCAL_U8: return sum_widened(data, SCAL_U8, count);
    case SCAL_U16: return sum_widened(data, SCAL_U16, count);
    case SCAL_U32: return sum_widened(data, SCAL_U32, count);
    default: return portable_sum(data, packing, count);
    }
}

static size_t neon_count_bits(const void *words, size_t count) {
    enum { WORDS_AT_ONCE = sizeof(uint8x16_t) / sizeof(uint64_t) };
    int64x2_t totals = vdupq_n_s64(0);
    const uint8_t *next = words;
    for (; count >= WORDS_AT_ONCE; count -= WORDS_AT_ONCE, next += sizeof(uint8x16_t)) {
        totals = add_widened(totals, vcntq_u8(vld1q_u8(next)), SCAL_U8);
    }
    return (size_t)vaddvq_s64(totals) + portable_count_bits(next, count);
}

const struct kernels *best_kernels(void) {
    static const struct kernels neon_kernels = {neon_sum, portable_extreme, neon_count_bits};
    return &neon_kernels;
}

#else

const struct kernels *best_kernels(void) { return &portable_kernels; }

#endif
