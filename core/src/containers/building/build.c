/* Turning values into slots, and tables into containers. */
#include "containers/building/build.h"

#include "allocators/policy.h"
#include "containers/building/item.h"
#include "containers/building/steal.h"
#include "containers/engines/array.h"
#include "containers/nodes/annex.h"
#include "values/number.h"

/* A larger map is not worth the pile's memory. It is a hash table, and grows as it is filled. */
enum { MOST_GATHERED = 1 << 16 };

/* Builds an entry for an unordered_map in `allocator` that does not exist yet. */
static NOINLINE scal_status build_any_entry(struct builder *builder, scal_allocator *allocator,
                                            const scal_entry *entry, struct item_slots *item) {
    struct node map = node_temporary(allocator, FORM_UNORDERED_MAP);
    return build_entry(builder, &map, entry, item);
}

static ALWAYS_INLINE scal_status build_field(struct builder *builder, scal_allocator *allocator,
                                             const scal_entry *entry, struct item_slots *item) {
    scal_string name = entry->key.as.string;
    if (name.length <= SHORT_STRING_MAX) {
        item->key = slot_of_short_string(name.bytes, name.length);
    } else {
        TRY(slot_of_long_key(allocator->inner->outer, name, &item->key));
    }
    scal_status status = build_slot(builder, allocator, &entry->value, &item->value);
    if (UNLIKELY(status != SCAL_OK)) {
        slot_drop(item->key, allocator);
    }
    return status;
}

/* Puts entries on the pile until the input ends, or they are MOST_GATHERED; `entry` is then
 * the next one. Each key is copied at once: the collector may take it from a weak table as soon as
 * the walk moves on. After a failure the pile is as before. */
static ALWAYS_INLINE scal_status gather(struct builder *builder, scal_allocator *allocator,
                                        struct input *input, scal_entry *entry) {
    struct pile *pile = &builder->pile;
    size_t base = pile->count;
    scal_status status = input_next(input, entry);
    while (status == SCAL_OK && entry->key.type != SCAL_VALUE_NIL &&
           pile->count - base <= (size_t)2 * MOST_GATHERED) {
        struct item_slots item;
        /* The pile never shrinks while a map is open, so this space outlasts the nested maps. */
        status = pile_reserve(pile, 2);
        if (status == SCAL_OK) {
            status = entry->key.type == SCAL_VALUE_STRING
                         ? build_field(builder, allocator, entry, &item)
                         : build_any_entry(builder, allocator, entry, &item);
        }
        if (status == SCAL_OK) {
            pile->slots[pile->count++] = item.key;
            pile->slots[pile->count++] = item.value;
            status = input_next(input, entry);
        }
    }
    if (status != SCAL_OK) {
        pile_drop(pile, base, allocator);
    }
    return status;
}

/* Adds what gather() has left in the input, to a node that is a hash table by now. */
static NOINLINE scal_status add_the_rest(struct builder *builder, struct node *node,
                                         struct input *input, scal_entry *entry) {
    TRY(node_reserve_more(node, input->walk.count - size_min(input->walk.count, node_size(node))));
    while (entry->key.type != SCAL_VALUE_NIL) {
        struct item_slots item;
        TRY(build_entry(builder, node, entry, &item));
        TRY(populate_add(node, item));
        TRY(input_next(input, entry));
    }
    return SCAL_OK;
}

/* Builds into `*node` if that is not NULL, and otherwise makes the node at `site`. */
static scal_status build_map(struct builder *builder, struct site site, struct input *input,
                             struct node **node) {
    struct pile *pile = &builder->pile;
    size_t base = pile->count;
    scal_entry entry;
    builder->open_maps++;
    scal_status status = gather(builder, site.allocator, input, &entry);
    if (status == SCAL_OK) {
        status = *node != NULL ? pile_fill_map(pile, base, *node)
                               : pile_make_map(pile, base, site, NULL, node);
    }
    if (--builder->open_maps == 0 && UNLIKELY(pile->slots != pile->first)) {
        pile_trim(pile);
    }
    TRY(status);
    return entry.key.type == SCAL_VALUE_NIL ? SCAL_OK : add_the_rest(builder, *node, input, &entry);
}

scal_status build_entries(struct builder *builder, struct node *node, struct input *input) {
    return build_map(builder, (struct site){.allocator = node->allocator}, input, &node);
}

static scal_status build_sequence(struct builder *builder, struct site site, enum form form,
                                  struct input *input, struct node **built) {
    size_t count = input->walk.count;
    bool is_inline = node_can_be_inline(site.allocator, site.placement) && count != 0 &&
                     count <= INLINE_LIST_MAX;
    TRY(node_create(site.allocator, form, site.placement, is_inline ? count : 0, built));
    if (is_inline) {
        array_start_inline(*built);
    }
    return populate_sequence(builder, *built, input);
}

/* Whether a copy of this container should take the dense forms that a table gets. A hash table that
 * is copied to become a root stays one: it was asked for, and saves nothing as a record. */
static bool copies_like_a_table(const struct view *view, struct site site) {
    if (view->size == 0 || view_calls_back(view)) {
        return false;
    }
    if (view_kind(view) == SCAL_UNORDERED_MAP) {
        return view->size <= SHAPE_KEYS_MAX &&
               (site.placement != AS_ROOT || view_is(view, SHARES_KEYS));
    }
    return view_is(view, IS_SEQUENCE) && view_is(view, HAS_SLOT_ARRAY) &&
           view->size <= INLINE_LIST_MAX;
}

static NOINLINE scal_status build_clone(struct builder *builder, struct site site,
                                        const scal_value *value, struct node *source,
                                        struct node **built) {
    bool keeps_inline = source != NULL && node_can_be_inline(site.allocator, site.placement);
    TRY(node_create(site.allocator, FORM_VECTOR, site.placement,
                    keeps_inline ? node_inline_need(source) : 0, built));
    return build_like(builder, *built, value);
}

static scal_status build_from_input(struct builder *builder, struct site site,
                                    const scal_value *value, struct input *input,
                                    struct node **built) {
    bool is_table = input->table != NULL;
    if (!is_table && (value->transfer == SCAL_GIVE || !copies_like_a_table(&input->view, site))) {
        return build_clone(builder, site, value, input->view.node, built);
    }
    if (input->walk.is_list) {
        return build_sequence(builder, site, is_table ? FORM_VECTOR : input->view.form, input,
                              built);
    }
    TRY(build_map(builder, site, input, built));
    if (is_table && node_is(*built, IS_BLANK)) {
        node_set_form(*built, FORM_UNDECIDED);
    } else if (!is_table && input->view.node != NULL) {
        (*built)->began_empty = input->view.node->began_empty;
    }
    return SCAL_OK;
}

static bool is_being_read(const struct ancestry *tables, const void *identity) {
    while (tables != NULL && tables->identity != identity) {
        tables = tables->outer;
    }
    return tables != NULL && identity != NULL;
}

scal_status build_node(struct builder *builder, struct site site, const scal_value *value,
                       struct node **built) {
    struct input input;
    *built = NULL;
    TRY(input_open(&input, value));
    struct ancestry ancestry = {input.walk.identity, builder->tables};
    if (is_being_read(builder->tables, ancestry.identity)) {
        return input_close(&input, FAIL(SCAL_TOO_DEEP, "a table contains itself"));
    }
    builder->tables = input.table != NULL ? &ancestry : ancestry.outer;
    scal_status status = build_from_input(builder, site, value, &input, built);
    builder->tables = ancestry.outer;
    if (*built != NULL && status != SCAL_OK) {
        node_drop_pending(*built);
        *built = NULL;
    } else if (*built != NULL) {
        (*built)->is_frozen = builder->is_key;
    }
    return input_close(&input, status);
}

scal_status element_site_slowly(scal_allocator *parent, scal_allocator *source, bool is_moved,
                                struct site *site) {
    *site = (struct site){policy_for_element(parent, source, is_moved), AS_UNSCOPED_ELEMENT};
    return allocator_check(site->allocator);
}

static scal_status build_nested(struct builder *builder, scal_allocator *parent,
                                const scal_value *value, struct slot *slot) {
    if (UNLIKELY(builder_room(builder) % LEVELS_PER_STACK_CHECK == 0)) {
        TRY(builder->room == 0 ? refuse_depth() : stack_check(0));
    }
    struct site site;
    struct node *source =
        value->type == SCAL_VALUE_CONTAINER ? handle_node(&value->as.container) : NULL;
    TRY(element_site(parent, source != NULL ? node_public_allocator(source) : NULL,
                     builder->is_moving || value->transfer == SCAL_GIVE, &site));
    struct node *node = NULL;
    builder->room--;
    scal_status status = build_node(builder, site, value, &node);
    builder->room++;
    *slot = slot_of_address(TAG_NODE, node);
    return status;
}

static scal_transfer object_transfer(const struct builder *builder, const scal_value *value) {
    if (value->transfer == SCAL_CONSTRUCT) {
        return SCAL_CONSTRUCT;
    }
    /* A move is undone at the end, by when a callback could have freed the object's old place. */
    const scal_type *type = value->as.object.type;
    if (builder->copies_given && type != NULL && type->copy != NULL) {
        return SCAL_COPY;
    }
    return builder->is_moving ? SCAL_GIVE : value->transfer;
}

static NOINLINE scal_status build_object(struct builder *builder, scal_allocator *parent,
                                         const scal_value *value, struct slot *slot) {
    struct object *object = NULL;
    TRY(object_create(parent->inner, value->as.object, object_transfer(builder, value), &object));
    if (object->state == OBJECT_MOVED_IN) {
        TRY(move_object_later(builder, object, parent->inner->outer, value->as.object.address));
    }
    *slot = slot_of_address(TAG_OBJECT, object);
    return SCAL_OK;
}

scal_status build_owned(struct builder *builder, scal_allocator *parent, const scal_value *value,
                        struct slot *slot) {
    switch (value->type) {
    case SCAL_VALUE_STRING: return slot_of_string(parent->inner->outer, value->as.string, slot);
    case SCAL_VALUE_CONTAINER:
    case SCAL_VALUE_TABLE: return build_nested(builder, parent, value, slot);
    case SCAL_VALUE_OBJECT: return build_object(builder, parent, value, slot);
    case SCAL_VALUE_FLOAT:
        *slot = slot_of_float(value->as.number);
        return value_is_nan(value) ? FAIL(SCAL_BAD_ARGUMENT, "NaN cannot be part of a key")
                                   : SCAL_OK;
    default: return FAIL(SCAL_BAD_ARGUMENT, "%s cannot be stored", value_with_article(value));
    }
}

scal_status build_key(struct builder *builder, struct node *node, const scal_value *key,
                      struct slot *slot) {
    if (slot_of_immediate(key, slot)) {
        return SCAL_OK;
    }
    bool was_key = builder->is_key;
    builder->is_key = true;
    scal_status status = build_value(builder, node, key, slot);
    builder->is_key = was_key;
    return status;
}

scal_status builder_end_root(struct builder *builder, struct node *node, scal_status status,
                             scal_container *created) {
    if (builder_end(builder, status) == SCAL_OK) {
        *created = handle_adopt(node);
    } else if (node != NULL) {
        node_drop_pending(node);
    }
    return status;
}
