/* Queries: work on every element of a container, given as expressions.
 *
 * An expression is written as in Lua, and its names are the fields of an element; docs/query.md has
 * the language. The elements of a map are its values, and those of a set its keys.
 *
 * A bad expression is SCAL_BAD_ARGUMENT, with its column in the message. A failure at an element
 * names the element. Either way, nothing has changed.
 */
#ifndef SCAL_QUERY_H
#define SCAL_QUERY_H

#include "scal/container.h"

SCAL_BEGIN_DECLARATIONS

/* The most bytes in an expression, and the most levels that it can nest. */
#define SCAL_QUERY_MAX_LENGTH 4096
#define SCAL_QUERY_MAX_NESTING 100

/* Stands for an expression. While it runs, the source can be read, but not changed, closed or
 * reset. `result` starts as nil, and what it points at must last until the next call, or until the
 * query returns. Any status but SCAL_OK fails the query with that status. */
typedef scal_status (*scal_query_callback)(void *state, const scal_value *element,
                                           scal_value *result);

/* A text, or a callback if there is one. All zero is no expression. */
typedef struct scal_query_expression {
    scal_string text;
    scal_query_callback callback;
    void *state;
} scal_query_expression;

/* A sequence that supplies the field `name` of every row. */
typedef struct scal_query_column {
    scal_string name;
    scal_container sequence;
} scal_query_column;

/* A container; or, when that is NULL, columns of one length, whose rows are the elements. */
typedef struct scal_query_source {
    const scal_container *container;
    const scal_query_column *columns;
    size_t column_count;
} scal_query_source;

/* A name in the result, and the text of what goes under it, such as "sum(price * count)". */
typedef struct scal_query_aggregate {
    scal_string name;
    scal_string text;
} scal_query_aggregate;

/* Keeps the compiled forms of the texts that were used last. It serves one thread at a time. */
typedef struct scal_query_cache scal_query_cache;

/* Zero is the default of every field; NULL stands for all defaults. A query ignores the fields that
 * it has no use for. */
typedef struct scal_query_options {
    scal_query_expression where; /* a condition that limits the elements */
    scal_value with;             /* a table or a map: the values of the $names */
    scal_allocator *into;        /* of the result; by default, as for scal_copy() */
    scal_packing packing;        /* of the result of scal_query_map() */
    bool ascending;              /* has scal_query_top() take the least */
    scal_query_cache *cache;     /* without one, each call compiles its texts */
    scal_resource *scratch; /* its home lends the working memory; by default, the source's does */
    void *reserved[3];
} scal_query_options;

/* The elements of a container. */
static inline scal_query_source scal_query_over(const scal_container *container) {
    const scal_query_source source = {container, NULL, 0};
    return source;
}

/* The rows of `count` columns. */
static inline scal_query_source scal_query_over_columns(const scal_query_column *columns,
                                                        size_t count) {
    const scal_query_source source = {NULL, columns, count};
    return source;
}

/* An expression from a text that ends at its first zero byte. */
static inline scal_query_expression scal_query_text(const char *text) {
    const scal_query_expression expression = {{text, strlen(text)}, NULL, NULL};
    return expression;
}

/* An expression that calls `callback` for each element. */
static inline scal_query_expression scal_query_call(scal_query_callback callback, void *state) {
    const scal_query_expression expression = {{NULL, 0}, callback, state};
    return expression;
}

/* Creates a cache of at most 64 texts and 256 KiB, in memory of the home of `resource`. */
SCAL_API scal_status scal_query_cache_create(scal_resource *resource, scal_query_cache **created);

/* Frees a cache. Harmless on NULL. */
SCAL_API void scal_query_cache_free(scal_query_cache *cache);

/* Creates a container of the same kind, with copies of the elements that pass. For columns,
 * `created` is an array, and gets one sequence for each. */
SCAL_API scal_status scal_query_filter(scal_query_source source, scal_query_expression condition,
                                       const scal_query_options *options, scal_container *created);

/* Counts the elements that pass. */
SCAL_API scal_status scal_query_count(scal_query_source source, scal_query_expression condition,
                                      const scal_query_options *options, size_t *count);

/* Removes the elements that pass, and keeps the order of the rest. `count` may be NULL. */
SCAL_API scal_status scal_query_remove(scal_query_source source, scal_query_expression condition,
                                       const scal_query_options *options, size_t *count);

/* Runs an assignment, such as "x, y = y, x", on each element, and counts the elements. It must be a
 * text. `count` may be NULL. */
SCAL_API scal_status scal_query_update(scal_query_source source, scal_query_expression assignment,
                                       const scal_query_options *options, size_t *count);

/* Creates a vector of the values of `expression`, none of which may be nil. */
SCAL_API scal_status scal_query_map(scal_query_source source, scal_query_expression expression,
                                    const scal_query_options *options, scal_container *created);

/* Creates an unordered_map of `count` aggregates over the elements. It lacks those that are nil. */
SCAL_API scal_status scal_query_total(scal_query_source source,
                                      const scal_query_aggregate *aggregates, size_t count,
                                      const scal_query_options *options, scal_container *created);

/* Creates an unordered_map from each value of `expression`, in order of first appearance, to what
 * scal_query_total() gives for its elements. Nil groups under the NULL pointer. */
SCAL_API scal_status scal_query_group(scal_query_source source, scal_query_expression expression,
                                      const scal_query_aggregate *aggregates, size_t count,
                                      const scal_query_options *options, scal_container *created);

/* Creates a vector of copies of the `count` elements with the greatest values, greatest first, ties
 * in their order. Elements whose value is nil, the NULL pointer or NaN are left out. Of a map it
 * creates an unordered_map with their keys. For columns, `created` is as in scal_query_filter(). */
SCAL_API scal_status scal_query_top(scal_query_source source, size_t count,
                                    scal_query_expression expression,
                                    const scal_query_options *options, scal_container *created);

SCAL_END_DECLARATIONS

#endif
