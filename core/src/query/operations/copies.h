/* The result of `filter` and of `top`: copies of some elements of the source. */
#ifndef SCAL_QUERY_COPIES_H
#define SCAL_QUERY_COPIES_H

#include "query/evaluation/scan.h"

/* The form of the result that `count` elements of `source` go into. */
typedef enum form (*form_chooser)(const struct view *source, size_t count);

/* Copies the listed elements, in the list's order, into the result of the scan; or for columns,
 * into a new sequence for each, in `created`. A result that `keeps_key_ops` gets the source's. */
scal_status scan_copy_elements(struct scan *scan, const struct position_list *list,
                               form_chooser choose, bool keeps_key_ops, scal_container *created);

#endif
