/* The arguments of one call of a scal.query function.
 *
 * Columns and aggregates come in tables of any size, and the core takes them as arrays, which only
 * a Lua allocation can make room for. Reading arguments must not allocate, so it has two stages:
 * request_open() and request_list() put what the tables hold on the stack and make the room, once;
 * the request_read functions then read from the stack, again after each collection. */
#ifndef SCAL_QUERY_REQUEST_H
#define SCAL_QUERY_REQUEST_H

#include "runtime/call.h"
#include "runtime/reference.h"
#include "scal/query.h"

/* The entries of a table with string keys, in the order of those. Each key and its value are on the
 * stack, the value at `values[i]`. */
struct listing {
    size_t count;
    int *values;
    void *items; /* room for the core's form of each */
};

/* A Lua function that stands for an expression. */
struct element_function {
    const struct call *call;
    int function;               /* where it is on the stack */
    int result;                 /* where its latest result is kept */
    struct reference reference; /* to that result */
};

/* The option that only this function has. */
enum own_option { NO_OWN_OPTION, OPTION_TYPE, OPTION_ASCENDING };

struct request {
    struct call call;
    enum own_option own_option;
    int first_option; /* where the options are on the stack */
    struct listing columns;
    struct element_function where, expression;
    scal_query_source source;
    scal_query_options options;
};

/* Starts a call whose last argument, at `options`, is the optional table of options. The function
 * has the runtime and the cache as its upvalues. */
void request_open(struct request *request, lua_State *L, const char *name, int options,
                  enum own_option own_option);

/* Lists the table at `index`, with `item_size` bytes of room for each entry. */
struct listing request_list(const struct request *request, int index, size_t item_size,
                            const char *wanted);

/* Makes room on the stack for `count` values, beyond what any C function may use. */
void request_reserve_stack(lua_State *L, size_t count);

/* Reads the first argument into `source`, and the options into `options`. */
void request_read(struct request *request);

scal_query_expression request_read_expression(struct request *request, int index);

const scal_query_aggregate *request_read_aggregates(const struct request *request,
                                                    const struct listing *aggregates);

/* For the core. Its state is a struct element_function. */
scal_status element_function_call(void *state, const scal_value *element, scal_value *result);

#endif
