/* Counting and copying the elements that pass a condition. */
#include "query/operations/copies.h"

static scal_status add_to_count(struct scan *scan, void *count) {
    *(size_t *)count += scan->selection.count;
    return SCAL_OK;
}

static scal_status count_passing(struct scan *scan, const scal_query_expression *condition,
                                 size_t *count) {
    size_t passed = 0;
    TRY(scan_add_condition(scan, condition));
    TRY(scan_run(scan, add_to_count, &passed));
    *count = passed;
    return SCAL_OK;
}

scal_status scal_query_count(scal_query_source source, scal_query_expression condition,
                             const scal_query_options *options, size_t *count) {
    struct scan scan;
    scal_status status = scan_begin(&scan, &source, options);
    return scan_end(&scan, status == SCAL_OK ? count_passing(&scan, &condition, count) : status,
                    NULL);
}

static enum form same_form(const struct view *source, size_t count) {
    return source->form == FORM_PAIR && count != source->size ? FORM_TUPLE
                                                              : form_when_empty(source->form);
}

static scal_status filter(struct scan *scan, const scal_query_expression *condition,
                          scal_container *created) {
    struct position_list passed;
    TRY(scan_add_condition(scan, condition));
    TRY(scan_select(scan, &passed));
    return scan_copy_elements(scan, &passed, same_form, true, created);
}

scal_status scal_query_filter(scal_query_source source, scal_query_expression condition,
                              const scal_query_options *options, scal_container *created) {
    struct scan scan;
    scal_status status = scan_begin(&scan, &source, options);
    return scan_end(&scan, status == SCAL_OK ? filter(&scan, &condition, created) : status,
                    created);
}
