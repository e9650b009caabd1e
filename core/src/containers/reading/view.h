/* Reading a container, whether it is live or lies in an image. Everything that only reads goes
 * through a view, so it is written once for both. */
#ifndef SCAL_VIEW_H
#define SCAL_VIEW_H

#include "containers/nodes/guard.h"
#include "containers/nodes/image_reader.h"
#include "containers/nodes/nesting.h"

struct view {
    const scal_container *handle;
    struct node *node; /* NULL in an image */
    size_t size;
    enum form form;
    bool descending; /* in an image; a node has its rules */
};

/* Where the entries of a key are. */
struct span {
    size_t position;
    size_t count;
};

scal_status view_open_slowly(const scal_container *container, struct view *view);

static inline void view_of_node(struct node *node, const scal_container *handle,
                                struct view *view) {
    *view = (struct view){handle, node, node_size(node), (enum form)node->form, false};
}

/* The view is good until the container changes, and as long as `container` is. */
static inline scal_status view_open(const scal_container *container, struct view *view) {
    struct node *node = handle_node(container);
    if (UNLIKELY(node == NULL)) {
        return view_open_slowly(container, view);
    }
    view_of_node(node, container, view);
    return SCAL_OK;
}

/* For a function that is about to recurse into the view's elements. An image does not say how deep
 * a container goes. */
static inline scal_status view_check_stack(const struct view *view) {
    bool is_shallow = view->node != NULL && view->node->height <= LEVELS_PER_STACK_CHECK;
    return LIKELY(is_shallow) ? SCAL_OK : stack_check(0);
}

/* Opens a view for `operation`, which only kinds with one of `traits` have. */
scal_status view_open_for(const scal_container *container, unsigned traits, const char *operation,
                          struct view *view);

static inline scal_kind view_kind(const struct view *view) { return forms[view->form].kind; }

static inline bool view_is(const struct view *view, unsigned traits) {
    return (forms[view->form].traits & traits) != 0;
}

static inline const struct image_reader *view_image(const struct view *view) {
    return lasting_locals_of(view->handle->private_resource)->image;
}

static inline scal_resource *view_home(const struct view *view) {
    return (view->node != NULL ? node_resource(view->node) : view->handle->private_resource)->home;
}

static inline bool view_calls_back(const struct view *view) {
    return view->node != NULL && node_calls_back(view->node);
}

/* The options that would create an empty container like this one. */
scal_options view_options(const struct view *view);

/* The numbers, bytes or words of a packed form; NULL when there are none. */
const void *view_data(const struct view *view);

static inline size_t view_seek(const struct view *view, size_t position) {
    if (view->node != NULL) {
        return node_seek(view->node, position);
    }
    return position < view->size ? position : SCAL_NO_INDEX;
}

scal_status view_read(const struct view *view, size_t position, scal_entry *entry);

/* Reads a set's key, or any other kind's value. */
scal_status view_element(const struct view *view, size_t position, scal_value *element);

/* These two take a key that key_open() has passed. They guard the container themselves. */
scal_status view_find(const struct view *view, const scal_value *key, scal_value *value);
scal_status view_search(const struct view *view, const scal_value *key, enum search search,
                        struct span *span);

#endif
