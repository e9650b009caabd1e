/* Turning values into slots, and tables into containers. */
#include "containers/building/build.h"

#include "allocators/policy.h"
#include "containers/building/populate.h"
#include "containers/engines/record.h"
#include "values/number.h"

/* The entries of a map, while it may yet become a record. */
struct fields {
    size_t count;
    scal_string keys[INLINE_MAX];
    struct slot values[INLINE_MAX];
};

/* Reads on until the input ends, or `entry` is one that a record cannot take. */
static scal_status gather_fields(struct builder *builder, scal_allocator *allocator,
                                 struct input *input, struct fields *fields, scal_entry *entry) {
    while (entry->key.type == SCAL_VALUE_STRING && entry->value.type != SCAL_VALUE_NIL &&
           fields->count < INLINE_MAX) {
        TRY(build_slot(builder, allocator, &entry->value, &fields->values[fields->count]));
        fields->keys[fields->count++] = entry->key.as.string;
        TRY(input_next(input, entry));
    }
    return SCAL_OK;
}

/* Hands the fields over to `node`, leaving nil in place of each that it has taken. */
static NOINLINE scal_status add_fields(struct node *node, struct fields *fields) {
    for (size_t index = 0; index < fields->count; index++) {
        struct item_slots item = {.value = fields->values[index]};
        TRY(slot_of_string(node->allocator->inner->outer, fields->keys[index], &item.key));
        node_raise_over(node, &item.value);
        fields->values[index] = slot_nil();
        TRY(populate_add(node, item));
    }
    return SCAL_OK;
}

static scal_status build_table(struct builder *builder, struct node *node, struct input *input,
                               struct fields *fields, scal_entry *entry) {
    TRY(node_reserve_more(node, input->walk.count));
    TRY(add_fields(node, fields));
    while (entry->key.type != SCAL_VALUE_NIL) {
        struct item_slots item;
        TRY(build_entry(builder, node, entry, &item));
        TRY(populate_add(node, item));
        TRY(input_next(input, entry));
    }
    return SCAL_OK;
}

static NOINLINE scal_status build_map(struct builder *builder, scal_allocator *allocator,
                                      enum placement placement, struct input *input,
                                      struct node **built) {
    struct fields fields;
    scal_entry entry;
    fields.count = 0;
    TRY(input_next(input, &entry));
    if (entry.key.type == SCAL_VALUE_NIL) {
        return node_create(allocator, FORM_UNDECIDED, placement, 0, built);
    }
    scal_status status = SCAL_OK;
    if (records_allowed(allocator, placement) && input->walk.count <= INLINE_MAX) {
        status = gather_fields(builder, allocator, input, &fields, &entry);
    }
    if (status == SCAL_OK && entry.key.type == SCAL_VALUE_NIL) {
        status = record_create(allocator, fields.keys, fields.values, fields.count, built);
        if (*built != NULL) {
            return SCAL_OK;
        }
    }
    if (status == SCAL_OK) {
        status = node_create(allocator, FORM_UNORDERED_MAP, placement, 0, built);
    }
    if (status == SCAL_OK) {
        status = build_table(builder, *built, input, &fields, &entry);
    }
    for (size_t index = 0; index < fields.count; index++) {
        slot_drop(fields.values[index], allocator);
    }
    return status;
}

static scal_status build_sequence(struct builder *builder, scal_allocator *allocator,
                                  enum placement placement, enum form form, struct input *input,
                                  struct node **built) {
    size_t count = input->walk.count;
    bool is_inline = node_can_be_inline(allocator, placement) && count <= INLINE_MAX;
    TRY(node_create(allocator, form, placement, is_inline ? count : 0, built));
    return populate_sequence(builder, *built, input);
}

/* Whether a copy of this container can take the small, inline forms that tables get. */
static bool copies_like_a_table(const struct view *view) {
    bool is_map = view->form == FORM_RECORD || view->form == FORM_UNORDERED_MAP;
    bool is_array = view->form == FORM_VECTOR || view_is(view, IS_FIXED_LENGTH);
    return (is_map || is_array) && view->size != 0 && view->size <= INLINE_MAX &&
           !view_calls_back(view);
}

static scal_status build_from_input(struct builder *builder, scal_allocator *allocator,
                                    enum placement placement, const scal_value *value,
                                    struct input *input, struct node **built) {
    if (input->table == NULL &&
        (value->transfer == SCAL_GIVE || !copies_like_a_table(&input->view))) {
        TRY(node_create(allocator, FORM_VECTOR, placement, 0, built));
        return build_like(builder, *built, value);
    }
    enum form form = input->table != NULL ? FORM_VECTOR : input->view.form;
    return input->walk.is_list ? build_sequence(builder, allocator, placement, form, input, built)
                               : build_map(builder, allocator, placement, input, built);
}

static bool is_being_read(const struct ancestry *tables, const void *identity) {
    while (tables != NULL && tables->identity != identity) {
        tables = tables->outer;
    }
    return tables != NULL && identity != NULL;
}

scal_status build_node(struct builder *builder, scal_allocator *allocator, enum placement placement,
                       const scal_value *value, struct node **built) {
    struct input input;
    *built = NULL;
    TRY(input_open(&input, value));
    struct ancestry ancestry = {input.walk.identity, builder->tables};
    if (is_being_read(builder->tables, ancestry.identity)) {
        return input_close(&input, FAIL(SCAL_TOO_DEEP, "a table contains itself"));
    }
    builder->tables = input.table != NULL ? &ancestry : ancestry.outer;
    scal_status status = build_from_input(builder, allocator, placement, value, &input, built);
    builder->tables = ancestry.outer;
    if (*built != NULL && status != SCAL_OK) {
        node_drop_pending(*built);
        *built = NULL;
    } else if (*built != NULL) {
        (*built)->is_frozen = builder->is_key;
    }
    return input_close(&input, status);
}

static scal_status build_nested(struct builder *builder, scal_allocator *parent,
                                const scal_value *value, struct slot *slot) {
    if (builder_room(builder) == 0) {
        return refuse_depth();
    }
    scal_allocator *allocator = parent->inner;
    enum placement placement = AS_SCOPED_ELEMENT;
    if (UNLIKELY(!allocator_is_scoped(parent))) {
        struct node *source =
            value->type == SCAL_VALUE_CONTAINER ? handle_node(&value->as.container) : NULL;
        allocator = policy_for_element(parent, source != NULL ? node_allocator(source) : NULL,
                                       builder->is_moving || value->transfer == SCAL_GIVE);
        placement = AS_UNSCOPED_ELEMENT;
        TRY(allocator_check(allocator));
    }
    struct node *node = NULL;
    builder->room--;
    scal_status status = build_node(builder, allocator, placement, value, &node);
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
