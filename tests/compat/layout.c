/* Prints the layout of each released struct that has `reserved` words. It is compiled with the
 * release's headers and with today's, and must print the same. */
#include "scal/scal.h"

#include <stdio.h>

#define STRUCT(type) printf("%s: %zu bytes, aligned to %zu\n", #type, sizeof(type), _Alignof(type))

/* From the field's start to its end. */
#define FIELD(type, field)                                                                         \
    printf("%s.%s: %zu to %zu\n", #type, #field, offsetof(type, field),                            \
           (size_t)((char *)(&sample_##type.field + 1) - (char *)&sample_##type))

static scal_options sample_scal_options;
static scal_policy sample_scal_policy;
static scal_resource_functions sample_scal_resource_functions;
static scal_resource_options sample_scal_resource_options;
static scal_sort_options sample_scal_sort_options;
static scal_type sample_scal_type;

int main(void) {
    STRUCT(scal_options);
    FIELD(scal_options, packing);
    FIELD(scal_options, over);
    FIELD(scal_options, descending);
    FIELD(scal_options, less);
    FIELD(scal_options, hash);
    FIELD(scal_options, equal);
    FIELD(scal_options, state);

    STRUCT(scal_policy);
    FIELD(scal_policy, propagate);
    FIELD(scal_policy, moves_with_value);
    FIELD(scal_policy, copy_target);
    FIELD(scal_policy, move_target);
    FIELD(scal_policy, copy_construct);
    FIELD(scal_policy, move_construct);
    FIELD(scal_policy, copy_assign);
    FIELD(scal_policy, move_assign);
    FIELD(scal_policy, swap);
    FIELD(scal_policy, context);

    STRUCT(scal_resource_functions);
    FIELD(scal_resource_functions, allocate);
    FIELD(scal_resource_functions, deallocate);
    FIELD(scal_resource_functions, max_size);
    FIELD(scal_resource_functions, equal);
    FIELD(scal_resource_functions, close);
    FIELD(scal_resource_functions, max_alignment);

    STRUCT(scal_resource_options);
    FIELD(scal_resource_options, name);
    FIELD(scal_resource_options, limit);
    FIELD(scal_resource_options, size);
    FIELD(scal_resource_options, guard);
    FIELD(scal_resource_options, home);

    STRUCT(scal_sort_options);
    FIELD(scal_sort_options, by);
    FIELD(scal_sort_options, descending);
    FIELD(scal_sort_options, less);
    FIELD(scal_sort_options, state);

    STRUCT(scal_type);
    FIELD(scal_type, name);
    FIELD(scal_type, size);
    FIELD(scal_type, alignment);
    FIELD(scal_type, uses_allocator);
    FIELD(scal_type, construct);
    FIELD(scal_type, copy);
    FIELD(scal_type, move);
    FIELD(scal_type, destroy);
    FIELD(scal_type, equal);
    FIELD(scal_type, hash);
    FIELD(scal_type, restore);
    return 0;
}
