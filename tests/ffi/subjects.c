/* A library of functions for the specs of scal.ffi to call. */
#include <errno.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>

int a_variable = 1;
_Thread_local int a_thread_variable = 1;

/* Each changes its argument, so that a wrong width or sign shows. */
int invert_int(int number) { return ~number; }
int8_t invert_i8(int8_t number) { return (int8_t)~number; }
int16_t invert_i16(int16_t number) { return (int16_t)~number; }
int32_t invert_i32(int32_t number) { return ~number; }
int64_t invert_i64(int64_t number) { return ~number; }
uint8_t invert_u8(uint8_t number) { return (uint8_t)~number; }
uint16_t invert_u16(uint16_t number) { return (uint16_t)~number; }
uint32_t invert_u32(uint32_t number) { return ~number; }
uint64_t invert_u64(uint64_t number) { return ~number; }
size_t halve_size(size_t number) { return number / 2; }
float negate_f32(float number) { return -number; }
double negate_f64(double number) { return -number; }
void *same_pointer(void *pointer) { return pointer; }

/* More than the registers hold. Each argument is one digit of the result. */
double join_digits(int8_t a, float b, uint16_t c, double d, int64_t e, const char *f, uint8_t g,
                   int32_t h, size_t i, int16_t j, float k) {
    const double digits[] = {a, b, c, d, (double)e, *f - '0', g, h, (double)i, j, k};
    double joined = 0;
    for (size_t index = 0; index < sizeof digits / sizeof *digits; index++) {
        joined = joined * 10 + digits[index];
    }
    return joined;
}

void scale(double *numbers, size_t count, double factor) {
    for (size_t index = 0; index < count; index++) {
        numbers[index] *= factor;
    }
}

int compare_i32_at(const int32_t *left, const int32_t *right) {
    return (*left > *right) - (*left < *right);
}

/* The low 32 bits of the answer are always zero. */
int64_t compare_last_digits(int64_t left, int64_t right) {
    return (left % 10 - right % 10) * (INT64_C(1) << 32);
}

int8_t compare_sizes(const void *left, size_t left_size, const void *right, size_t right_size) {
    (void)left, (void)right;
    return (int8_t)((left_size > right_size) - (left_size < right_size));
}

int compare_f64_backwards(double left, double right) { return (left < right) - (left > right); }
uint8_t last_digit(int64_t number) { return (uint8_t)(number % 10); }
bool same_last_digit(int64_t left, int64_t right) { return left % 10 == right % 10; }

uint64_t sum_bytes(const uint8_t *bytes, size_t size) {
    uint64_t sum = 0;
    for (size_t index = 0; index < size; index++) {
        sum += bytes[index];
    }
    return sum;
}

/* An allocator that keeps count, and aligns nothing by luck. */
struct account {
    int64_t blocks;
    int64_t bytes;
    int64_t closes;
    int64_t faults; /* requests that posix_memalign or aligned_alloc may refuse; late frees */
};

enum { STRICTEST = 1024 };

struct account *account_open(void) {
    static struct account account;
    account = (struct account){0};
    return &account;
}

static void *take_at(struct account *account, size_t size, size_t offset) {
    void *block = NULL;
    if (posix_memalign(&block, STRICTEST, size + offset) != 0) {
        return NULL;
    }
    account->blocks++;
    account->bytes += (int64_t)size;
    return (char *)block + offset;
}

void *account_take_odd(struct account *account, size_t size) { return take_at(account, size, 1); }
void *account_take_16(struct account *account, size_t size) { return take_at(account, size, 16); }

void *account_take_aligned(size_t alignment, size_t size, struct account *account) {
    account->faults += alignment < sizeof(void *) || size % alignment != 0;
    return take_at(account, size, alignment);
}

void account_give_back(size_t size, struct account *account, char *block) {
    account->blocks--;
    account->bytes -= (int64_t)size;
    account->faults += account->closes;
    free(block - (uintptr_t)block % STRICTEST);
}

void account_close(struct account *account) { account->closes++; }

void *take_nothing(size_t size) {
    (void)size;
    return NULL;
}

/* POSIX does not say what a failure leaves in `*block`. */
int store_nothing(void **block, size_t size) {
    (void)size;
    *block = &a_variable;
    return ENOMEM;
}

/* Keeps free's address and a block, as a library does, for some later call. */
static void (*kept_free)(void *);
static void *kept_block;

void keep_block(void *(*allocate)(size_t), void (*release)(void *)) {
    kept_block = allocate(100);
    kept_free = release;
}

void free_kept_block(void) { kept_free(kept_block); }

int count_finalizer(void) {
    static int count;
    return ++count;
}
