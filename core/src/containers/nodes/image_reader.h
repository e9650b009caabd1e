/* The functions through which the container layers read an image, which lies above them. */
#ifndef SCAL_IMAGE_READER_TABLE_H
#define SCAL_IMAGE_READER_TABLE_H

#include "containers/nodes/engine.h"

struct span;
struct view;

/* How containers that lie in an image are read. Their positions have no gaps, and each nested one
 * is less deep than its parent, so that no walk can go deeper than SCAL_MAX_DEPTH. */
struct image_reader {
    /* Fills `size`, `form` and `descending`. */
    scal_status (*open)(struct view *);
    /* `position` is less than the size. Either result may be NULL; a sequence is not asked for
     * keys, nor a set for values. */
    scal_status (*read)(const struct view *, size_t position, scal_value *key, scal_value *value);
    /* As scal_get(), for an integer or a string key, without the cost of a view. */
    scal_status (*get)(const scal_container *, const scal_value *key, scal_value *value);
    /* As the engines' search: SEARCH_FIRST, SEARCH_SPAN, SEARCH_LOWER or SEARCH_UPPER. */
    scal_status (*search)(const struct view *, const scal_value *key, enum search, struct span *);
    /* As view_data(). */
    const void *(*data)(const struct view *);
    /* The bytes of its block, with all that is nested in it. */
    size_t (*bytes)(const scal_container *);
    /* Does what scal_close() should, apart from releasing the handle. */
    scal_status (*close)(const scal_container *);
};

#endif
