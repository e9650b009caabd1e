/* Checking all of an image: what any read checks, and what only a whole walk can see. */
#include "containers/reading/order.h"
#include "image/block.h"
#include "values/number.h"

static scal_status verify_container(const scal_container *container, bool is_key);

static scal_status refuse(const struct view *view, const char *cause) {
    struct block block = block_of(view->handle);
    return image_refuse(block.image, block_at(&block, 0), cause);
}

static scal_status verify_value(const struct view *view, const scal_value *value, bool is_key) {
    if (value->type == SCAL_VALUE_CONTAINER) {
        return verify_container(&value->as.container, is_key);
    }
    return is_key && value_is_nan(value) ? refuse(view, "NaN is part of a key") : SCAL_OK;
}

/* An element must not come before its predecessor; in a priority queue, before its parent. */
static NOINLINE scal_status verify_order(const struct view *view, size_t position,
                                         const scal_value *value) {
    bool is_heap = view_is(view, IS_PRIORITIZED);
    scal_status status = order_check(value, is_heap ? ORDER_WITH_UNORDERED : ORDER_FOR_KEY);
    if (status != SCAL_OK || position == 0) {
        return status == SCAL_BAD_ARGUMENT ? refuse(view, "an element has no order") : status;
    }
    scal_entry earlier;
    int order = 0;
    TRY(view_read(view, is_heap ? (position - 1) / 2 : position - 1, &earlier));
    TRY(order_compare(is_heap ? &earlier.value : &earlier.key, value, &order));
    bool is_in_order =
        order == 0 ? view_is(view, IS_MULTI | IS_PRIORITIZED) : (order > 0) == view->descending;
    return is_in_order ? SCAL_OK : refuse(view, "its elements are out of order");
}

static scal_status verify_guide(const struct view *view) {
    struct block block = block_of(view->handle);
    const struct slot *slots = block_data(&block);
    const struct slot *guide = block_at(&block, index_offset(&block.head));
    size_t stride = GUIDE_STRIDE * slots_per_entry(&block.head);
    for (size_t index = 0; index < guide_count(view->size); index++) {
        if (!slots_identical(&guide[index], &slots[(index + 1) * stride])) {
            return refuse(view, "its guide does not match its keys");
        }
    }
    return SCAL_OK;
}

/* Each key must be found, at its first entry. Where keys repeat, `unseen` counts down, at a key's
 * first entry, those of its entries that have yet to come. */
static scal_status find_every_key(const struct view *view, uint32_t *unseen) {
    size_t promised = 0;
    for (size_t position = 0; position < view->size; position++) {
        scal_value key;
        struct span span;
        TRY(view_image(view)->read(view, position, &key, NULL));
        TRY(view_search(view, &key, SEARCH_FIRST, &span));
        if (span.count != 0 && span.position == position) {
            promised += span.count;
            if (unseen != NULL) {
                unseen[position] = (uint32_t)span.count - 1;
            }
        } else if (span.count == 0 || unseen == NULL || unseen[span.position]-- == 0) {
            return refuse(view, "its index does not lead to one of its keys");
        }
    }
    return promised == view->size ? SCAL_OK : refuse(view, "its index miscounts its keys");
}

static NOINLINE scal_status verify_index(const struct view *view) {
    if (!view_is(view, IS_MULTI) || view->size == 0) {
        return find_every_key(view, NULL);
    }
    size_t bytes = round_up(view->size * sizeof(uint32_t), WORD_ALIGNMENT);
    uint32_t *unseen = metadata_allocate(view_home(view), bytes);
    if (unseen == NULL) {
        return SCAL_NO_MEMORY;
    }
    scal_status status = find_every_key(view, memset(unseen, 0, bytes));
    metadata_free(view_home(view), unseen, bytes);
    return status;
}

static scal_status verify_container(const scal_container *container, bool is_key) {
    struct view view;
    TRY(view_open(container, &view));
    /* Any bytes are good packed numbers, outside a key. */
    size_t count = forms[view.form].engine->is_packed && !is_key ? 0 : view.size;
    for (size_t position = 0; position < count; position++) {
        scal_entry entry;
        TRY(view_read(&view, position, &entry));
        TRY(verify_value(&view, &entry.key, true));
        TRY(verify_value(&view, &entry.value, is_key));
        if (view_is(&view, IS_SORTED | IS_PRIORITIZED)) {
            TRY(verify_order(&view, position,
                             view_is(&view, IS_PRIORITIZED) ? &entry.value : &entry.key));
        }
    }
    if (view_is(&view, IS_SORTED)) {
        return verify_guide(&view);
    }
    return view_is(&view, IS_HASHED) ? verify_index(&view) : SCAL_OK;
}

scal_status scal_image_verify(const scal_container *container) {
    TRY(scal_check(container));
    if (!container->private_resource->is_read_only) {
        return FAIL(SCAL_BAD_ARGUMENT, "this %s is not in an image",
                    scal_kind_name(handle_kind(container)));
    }
    struct image *image = image_of(container);
    scal_container root;
    TRY(image_check_body(image));
    TRY(image_root(image, EPOCH_OF_ELEMENTS, &root));
    return verify_container(&root, false);
}
