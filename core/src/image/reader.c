/* What the views ask of a container in an image. */
#include "image/reader.h"

#include "image/search.h"
#include "values/number.h"

static NOINLINE bool can_be_key(const struct view *view, const scal_value *key) {
    int64_t integer = 0;
    if (key->type == SCAL_VALUE_FLOAT) {
        return !isnan(key->as.number) && !float_to_integer(key->as.number, &integer);
    }
    if (key->type == SCAL_VALUE_CONTAINER && view_is(view, IS_SORTED)) {
        scal_kind kind = handle_kind(&key->as.container);
        return kind == SCAL_PAIR || kind == SCAL_TUPLE;
    }
    return key->type != SCAL_VALUE_POINTER || !view_is(view, IS_SORTED);
}

static ALWAYS_INLINE scal_status read_key(const struct view *view, const struct block *block,
                                          size_t position, scal_value *key) {
    if (block->head.layout == LAYOUT_RECORD) {
        return block_record_key(view->handle, position, key);
    }
    TRY(block_step(view->handle, block, position * slots_per_entry(&block->head), key));
    return key->type == SCAL_VALUE_INTEGER || key->type == SCAL_VALUE_STRING ||
                   can_be_key(view, key)
               ? SCAL_OK
               : image_refuse(block->image, block_at(block, 0), "a container has an invalid key");
}

static NOINLINE scal_status read_entry(const struct view *view, size_t position, scal_value *key,
                                       scal_value *value) {
    struct block block = block_of(view->handle);
    if (key != NULL) {
        TRY(read_key(view, &block, position, key));
    } else if (position % (GROUP_SLOTS / 2) == 0) {
        TRY(block_check_fences(view->handle, position * slots_per_entry(&block.head)));
    }
    if (value == NULL) {
        return SCAL_OK;
    }
    return block.head.layout == LAYOUT_RECORD
               ? block_step(view->handle, &block, position, value)
               : block_slot(view->handle, &block, 2 * position + 1, value);
}

static scal_status reader_read(const struct view *view, size_t position, scal_value *key,
                               scal_value *value) {
    if (view_is(view, IS_KEYED)) {
        return read_entry(view, position, key, value);
    }
    struct block block = block_of(view->handle);
    return block_element(view->handle, &block, position, value);
}

static scal_status reader_search(const struct view *view, const scal_value *key, enum search search,
                                 struct span *span) {
    return block_search(view->handle, key, search, span);
}

static scal_status reader_open(struct view *view) {
    struct head head = block_of(view->handle).head;
    view->size = (size_t)head.count;
    view->form = layouts[head.layout];
    view->descending = head.descending;
    return SCAL_OK;
}

static const void *reader_data(const struct view *view) {
    struct block block = block_of(view->handle);
    return view->size != 0 ? block_data(&block) : NULL;
}

/* As with a live container, the elements that are held outlast the root. */
static scal_status reader_close(const scal_container *container) {
    struct image *image = image_of(container);
    if (container->private_node == &image_header(image)->root) {
        image->resource.epoch = EPOCH_OF_ELEMENTS;
    }
    return image->resource.epoch == EPOCH_OF_ELEMENTS
               ? SCAL_OK
               : FAIL(SCAL_BAD_ARGUMENT, "this %s is still an element of another container",
                      scal_kind_name(handle_kind(container)));
}

static size_t reader_bytes(const scal_container *container) {
    struct extent extent = block_of(container).extent;
    return (size_t)(extent.end - extent.start);
}

const struct image_reader block_reader = {
    .bytes = reader_bytes,
    .open = reader_open,
    .read = reader_read,
    .get = block_get,
    .search = reader_search,
    .data = reader_data,
    .close = reader_close,
};
