#include "containers/building/pile.h"

#include "containers/building/item.h"
#include "containers/engines/array.h"
#include "containers/engines/record.h"

static struct slot *take_slots(const struct pile *pile, enum pile_source source, size_t count) {
    size_t bytes = size_product(count, sizeof(struct slot));
    if (source == PILE_FROM_METADATA) {
        return metadata_allocate(pile->resource, bytes);
    }
    return source == PILE_FROM_UPSTREAM && bytes <= MAX_REQUEST
               ? upstream_take(pile->resource, bytes, WORD_ALIGNMENT, NULL)
               : growable_allocate(pile->resource, bytes);
}

static void give_back_slots(struct pile *pile) {
    size_t bytes = pile->capacity * sizeof(struct slot);
    if (pile->slots == pile->first) {
        return;
    }
    if (pile->source == PILE_FROM_METADATA) {
        metadata_free(pile->resource, pile->slots, bytes);
    } else if (pile->source == PILE_FROM_UPSTREAM) {
        upstream_give_back(pile->resource, pile->slots, bytes, WORD_ALIGNMENT);
    } else {
        growable_free(pile->resource, pile->slots, bytes);
    }
}

scal_status pile_grow(struct pile *pile) {
    size_t capacity = pile->capacity * 2;
    enum pile_source source = pile->source;
    struct slot *slots = take_slots(pile, source, capacity);
    /* The arena's chunks may have taken all that its limit allows, and still have space. */
    if (slots == NULL && source == PILE_FROM_UPSTREAM && scal_error_is_shortage()) {
        source = PILE_FROM_RESOURCE;
        slots = take_slots(pile, source, capacity);
    }
    if (slots == NULL) {
        return SCAL_NO_MEMORY;
    }
    memcpy(slots, pile->slots, pile->count * sizeof *slots);
    give_back_slots(pile);
    pile->slots = slots;
    pile->capacity = capacity;
    pile->source = source;
    return SCAL_OK;
}

void pile_drop(struct pile *pile, size_t base, const scal_allocator *allocator) {
    while (pile->count > base) {
        slot_drop(pile->slots[--pile->count], allocator);
    }
}

void pile_trim(struct pile *pile) {
    ASSERT(pile->count == 0);
    give_back_slots(pile);
    pile_start(pile, pile->resource, pile->source);
}

/* The inline slots for a node of `count` elements, where at most `most` are worth it. */
static size_t inline_capacity(struct site site, size_t count, size_t most) {
    return count <= most && node_can_be_inline(site.allocator, site.placement) ? count : 0;
}

/* Cheaper than node_raise_over() for each element: a pending node has no ancestors to raise. */
static ALWAYS_INLINE void stand_over(struct node *node, const struct slot *element) {
    if (slot_tag(element) == TAG_NODE) {
        const struct node *below = slot_address(element);
        node->height = size_max(node->height, below->height + 1U) & 1023U;
    }
}

static scal_status finish(struct pile *pile, size_t base, struct site site, scal_status status,
                          struct node **made) {
    if (UNLIKELY(status != SCAL_OK)) {
        pile_drop(pile, base, site.allocator);
        if (*made != NULL) {
            node_drop_pending(*made);
            *made = NULL;
        }
    }
    return status;
}

static ALWAYS_INLINE scal_status make_vector(struct pile *pile, size_t base, struct site site,
                                             struct node **made) {
    size_t count = pile->count - base;
    size_t capacity = inline_capacity(site, count, INLINE_LIST_MAX);
    TRY(node_create(site.allocator, FORM_VECTOR, site.placement, capacity, made));
    struct node *node = *made;
    if (capacity != 0) {
        array_start_inline(node);
        node_set_inline_size(node, count);
    } else if (count != 0) {
        TRY(array_reserve(node, count));
        node->body->size = count;
    }
    struct slot *slots = array_slots(node);
    for (size_t index = 0; index < count; index++) {
        slots[index] = pile->slots[base + index];
        node_adopt(node, &slots[index]);
        stand_over(node, &slots[index]);
    }
    pile->count = base;
    return SCAL_OK;
}

scal_status pile_make_vector(struct pile *pile, size_t base, struct site site, struct node **made) {
    *made = NULL;
    return finish(pile, base, site, make_vector(pile, base, site, made), made);
}

static bool suits_a_record(const scal_allocator *allocator, struct slot *pairs, size_t count) {
    bool suits = count <= SHAPE_KEYS_MAX;
    for (size_t index = 0; suits && index < count; index++) {
        suits = shape_admit_key(allocator, &pairs[2 * index]);
    }
    return suits;
}

static NOINLINE scal_status fill_table(struct node *node, struct slot *pairs, size_t count) {
    node_set_form(node, FORM_UNORDERED_MAP);
    TRY(node_reserve_more(node, count));
    for (struct slot *pair = pairs; pair != pairs + 2 * count; pair += 2) {
        struct item_slots item = {pair[0], pair[1]};
        stand_over(node, &item.key);
        stand_over(node, &item.value);
        pair[0] = pair[1] = slot_nil();
        TRY(populate_add(node, item));
    }
    return SCAL_OK;
}

/* Takes over the reference to `shape`. */
static ALWAYS_INLINE scal_status fill_record(struct node *node, struct shape *shape,
                                             const struct slot *pairs, size_t count) {
    if (UNLIKELY(record_start(node, shape, count) != SCAL_OK)) {
        shape_release(shape);
        return SCAL_NO_MEMORY;
    }
    for (const struct slot *pair = pairs; pair != pairs + 2 * count; pair += 2) {
        record_append(node, pair[1]);
        stand_over(node, &pair[1]);
        slot_drop(pair[0], shape->allocator);
    }
    return SCAL_OK;
}

/* `known` is NULL, or a shape that starts with the keys. */
static ALWAYS_INLINE scal_status fill_map(struct pile *pile, size_t base, struct node *node,
                                          bool is_record, struct shape *known) {
    struct slot *pairs = &pile->slots[base];
    size_t count = (pile->count - base) / 2;
    struct shape *shape = NULL;
    if (count == 0) {
        return SCAL_OK;
    }
    if (is_record && record_is_allowed(node)) {
        if (known != NULL && known->allocator == node->allocator) {
            shape = shape_retain(known);
        } else {
            TRY(shape_obtain(node->allocator, (struct key_list){pairs, 2, count}, 0, &shape));
        }
    }
    TRY(shape != NULL ? fill_record(node, shape, pairs, count) : fill_table(node, pairs, count));
    pile->count = base;
    return SCAL_OK;
}

scal_status pile_make_map(struct pile *pile, size_t base, struct site site, struct shape *shape,
                          struct node **made) {
    size_t count = (pile->count - base) / 2;
    bool is_record = shape != NULL || suits_a_record(site.allocator, &pile->slots[base], count);
    *made = NULL;
    scal_status status =
        node_create(site.allocator, FORM_EMPTY_RECORD, site.placement,
                    is_record ? inline_capacity(site, count, INLINE_MAX) : 0, made);
    if (status == SCAL_OK) {
        status = fill_map(pile, base, *made, is_record, shape);
    }
    return finish(pile, base, site, status, made);
}

scal_status pile_fill_map(struct pile *pile, size_t base, struct node *node) {
    scal_allocator *allocator = node->allocator;
    bool is_record = suits_a_record(allocator, &pile->slots[base], (pile->count - base) / 2);
    scal_status status = fill_map(pile, base, node, is_record, NULL);
    pile_drop(pile, base, allocator);
    return status;
}
