#include "containers/building/pile.h"

#include "containers/building/item.h"
#include "containers/engines/array.h"
#include "containers/engines/record.h"
#include "containers/engines/small_map.h"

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

/* Spares a large pile the copy, the fresh pages, and having both blocks at once. */
static bool grow_in_place(struct pile *pile) {
    size_t bytes = pile->capacity * sizeof(struct slot);
    if (pile->slots == pile->first || pile->source != PILE_FROM_UPSTREAM) {
        return false;
    }
    struct slot *slots = upstream_resize(pile->resource, pile->slots, bytes, 2 * bytes);
    if (slots != NULL) {
        pile->slots = slots;
        pile->capacity *= 2;
    }
    return slots != NULL;
}

scal_status pile_grow(struct pile *pile) {
    if (grow_in_place(pile)) {
        return SCAL_OK;
    }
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

/* Moves every `stride`th slot from `from` into a run of a node's storage, under `parent`. Returns
 * the height that the node then needs. */
static ALWAYS_INLINE size_t move_slots(struct slot *to, const struct slot *from, size_t stride,
                                       size_t count, uintptr_t parent) {
    size_t height = 0;
    for (size_t index = 0; index < count; index++, from += stride) {
        to[index] = *from;
        if (slot_tag(from) == TAG_NODE) {
            struct node *below = slot_address(from);
            below->parent = parent;
            height = size_max(height, below->height);
        }
    }
    return height + 1;
}

static ALWAYS_INLINE void move_in(struct node *node, struct slot *to, const struct slot *from,
                                  size_t stride, size_t count) {
    const uintptr_t parent =
        node->is_inline ? (uintptr_t)node : anchor_as_parent(&node->body->anchor);
    node->height = size_max(node->height, move_slots(to, from, stride, count, parent)) & 1023U;
}

/* Makes an inline vector, or with a `shape` an inline record, of all the slots from `base` up. It
 * writes the node's bit-fields once, where node_create() and an engine would write them in turns:
 * that takes about a tenth off decoding citm_catalog.json. */
static ALWAYS_INLINE scal_status make_inline(struct pile *pile, size_t base, struct site site,
                                             struct shape *shape, struct node **made) {
    const size_t count = pile->count - base;
    const size_t bytes =
        size_max(sizeof(struct node), offsetof(struct node, body) + count * sizeof(struct slot));
    struct node *node = resource_allocate(site.allocator->outer, bytes);
    if (UNLIKELY(node == NULL)) {
        return SCAL_NO_MEMORY;
    }
    *node = (struct node){
        .allocator = site.allocator,
        .parent = PARENT_PENDING,
        .is_inline = true,
        .form = shape != NULL ? FORM_RECORD : FORM_VECTOR,
        .count = count & 31U,
        .capacity = count & 31U,
        .is_fixed = true,
    };
    node->height =
        move_slots(node_inline_slots(node), &pile->slots[base], 1, count, (uintptr_t)node) & 1023U;
    if (shape != NULL) {
        node->shape = shape_retain(shape);
    }
    ASSERT(node_own_bytes(node) == bytes && node_size(node) == count);
    pile->count = base;
    *made = node;
    return SCAL_OK;
}

static ALWAYS_INLINE scal_status finish(struct pile *pile, size_t base, struct site site,
                                        scal_status status, struct node **made) {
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
    if (inline_capacity(site, count, INLINE_LIST_MAX) != 0) {
        return make_inline(pile, base, site, NULL, made);
    }
    TRY(node_create(site.allocator, FORM_VECTOR, site.placement, 0, made));
    if (count != 0) {
        TRY(array_reserve(*made, count));
        (*made)->body->size = count;
        move_in(*made, array_slots(*made), &pile->slots[base], 1, count);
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

static bool suits_a_small_map(const struct slot *pairs, size_t count) {
    bool suits = count <= SMALL_MAP_MAX;
    for (size_t index = 0; suits && index < count; index++) {
        suits = small_map_admits(&pairs[2 * index]);
    }
    return suits;
}

/* Makes the node a small map or a hash table. */
static NOINLINE scal_status fill_table(struct node *node, struct slot *pairs, size_t count) {
    if (record_is_allowed(node) && suits_a_small_map(pairs, count)) {
        TRY(small_map_start(node, count));
    } else {
        node_set_form(node, FORM_UNORDERED_MAP);
        TRY(node_reserve_more(node, count));
    }
    for (struct slot *pair = pairs; pair != pairs + 2 * count; pair += 2) {
        struct item_slots item = {pair[0], pair[1]};
        stand_over(node, &item.key);
        stand_over(node, &item.value);
        pair[0] = pair[1] = slot_nil();
        TRY(populate_add(node, item));
    }
    return SCAL_OK;
}

/* Takes over the reference to `shape`, and after a success the values. */
static ALWAYS_INLINE scal_status fill_record(struct node *node, struct shape *shape,
                                             const struct slot *values, size_t stride,
                                             size_t count) {
    if (UNLIKELY(record_start(node, shape, count) != SCAL_OK)) {
        shape_release(shape);
        return SCAL_NO_MEMORY;
    }
    size_t in_node = count;
    if (node_is_extended(node)) {
        in_node = node_extension(node)->inline_count;
        node_extension(node)->extent = count & EXTENSION_MAX;
        move_in(node, record_value(node, in_node), values + in_node * stride, stride,
                count - in_node);
    }
    move_in(node, record_value(node, 0), values, stride, in_node);
    node_set_inline_size(node, count);
    return SCAL_OK;
}

static ALWAYS_INLINE scal_status make_record(struct pile *pile, size_t base, struct site site,
                                             struct shape *shape, struct node **made) {
    size_t count = pile->count - base;
    ASSERT(count != 0 && count <= shape->count);
    if (inline_capacity(site, count, INLINE_MAX) != 0) {
        return make_inline(pile, base, site, shape, made);
    }
    TRY(node_create(site.allocator, FORM_EMPTY_RECORD, site.placement, 0, made));
    TRY(fill_record(*made, shape_retain(shape), &pile->slots[base], 1, count));
    pile->count = base;
    return SCAL_OK;
}

static ALWAYS_INLINE scal_status fill_map(struct pile *pile, size_t base, struct node *node,
                                          bool is_record) {
    struct slot *pairs = &pile->slots[base];
    size_t count = (pile->count - base) / 2;
    struct shape *shape = NULL;
    if (count == 0) {
        return SCAL_OK;
    }
    if (is_record && record_is_allowed(node)) {
        TRY(shape_obtain(node->allocator, (struct key_list){pairs, 2, count}, 0, &shape));
    }
    TRY(shape != NULL ? fill_record(node, shape, pairs + 1, 2, count)
                      : fill_table(node, pairs, count));
    for (size_t index = 0; shape != NULL && index < count; index++) {
        slot_drop(pairs[2 * index], shape->allocator);
    }
    pile->count = base;
    return SCAL_OK;
}

scal_status pile_make_map(struct pile *pile, size_t base, struct site site, struct shape *shape,
                          struct node **made) {
    *made = NULL;
    if (shape != NULL) {
        return finish(pile, base, site, make_record(pile, base, site, shape, made), made);
    }
    size_t count = (pile->count - base) / 2;
    bool is_record = suits_a_record(site.allocator, &pile->slots[base], count);
    size_t slots = count;
    if (!is_record) {
        slots = suits_a_small_map(&pile->slots[base], count) ? 2 * count : 0;
    }
    scal_status status = node_create(site.allocator, FORM_EMPTY_RECORD, site.placement,
                                     inline_capacity(site, slots, INLINE_MAX), made);
    if (status == SCAL_OK) {
        status = fill_map(pile, base, *made, is_record);
    }
    return finish(pile, base, site, status, made);
}

scal_status pile_fill_map(struct pile *pile, size_t base, struct node *node) {
    scal_allocator *allocator = node->allocator;
    bool is_record = suits_a_record(allocator, &pile->slots[base], (pile->count - base) / 2);
    scal_status status = fill_map(pile, base, node, is_record);
    pile_drop(pile, base, allocator);
    return status;
}
