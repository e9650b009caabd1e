#include "query/operations/journal.h"

#include "containers/building/build.h"
#include "containers/reading/key_check.h"
#include "query/evaluation/operators.h"
#include "scal/keyed.h"
#include "values/number.h"

struct overwrite {
    struct overwrite *earlier;
    struct node *node;     /* NULL for fields of parents, whose addresses follow the words */
    const scal_value *key; /* or NULL */
    struct positions positions;
    const uint32_t *tails; /* NULL if all are `tail` */
    uint32_t tail;
    uint64_t words[];
};

struct deferred_write {
    struct deferred_write *previous, *next;
    struct node *node;
    scal_resource *resource; /* that `value` lies in */
    size_t position;         /* of the element in the source */
    struct lane key;         /* nil to replace the element itself */
    struct slot value;       /* built, or nil to erase. Once exchanged, the old value. */
    enum { WRITE_WAITS, WRITE_EXCHANGED, WRITE_ADDED, WRITE_ERASES } state;
    bool has_decided; /* the node was an empty table until this write */
};

/* Stands in for a value that is to be erased at the end. */
static const char erased;

/* Where the value under `key` is, in a sequence or in a keyed kind without callbacks. */
static scal_status find_position(struct node *node, const scal_value *key, size_t *position) {
    if (!node_is(node, IS_KEYED)) {
        bool is_there = key->type == SCAL_VALUE_INTEGER &&
                        (uint64_t)key->as.integer - 1 < (uint64_t)node_size(node);
        *position = is_there ? (size_t)key->as.integer - 1 : SCAL_NO_INDEX;
        return SCAL_OK;
    }
    struct place place;
    TRY(node_engine(node)->search(node, key, SEARCH_SPAN, &place));
    *position = place.count != 0 ? place.position : SCAL_NO_INDEX;
    return SCAL_OK;
}

static struct lane value_at(struct node *node, size_t position) {
    struct entry entry;
    node_engine(node)->at(node, position, &entry);
    return entry.value != NULL ? lane_of_slot(entry.value) : lane_of_boolean(true);
}

scal_status journal_prepare(struct journal *journal, struct node *node, const scal_value *key,
                            const struct lanes *parents, struct lane_buffer *room) {
    struct scan *scan = journal->scan;
    struct scratch *scratch = &scan->lasting;
    struct positions positions = scan_selected_positions(scan);
    size_t count = positions.count;
    if (journal->spare_tails == NULL) {
        journal->spare_tails = scratch_take(scratch, scan->width, sizeof *journal->spare_tails);
    }
    bool has_list = parents != NULL || positions.list != NULL;
    struct overwrite *overwrite =
        journal->spare_tails != NULL
            ? scratch_take(scratch, 1,
                           sizeof *overwrite + (1U + has_list) * count * sizeof(uint64_t))
            : NULL;
    if (overwrite == NULL) {
        return SCAL_NO_MEMORY;
    }
    *overwrite = (struct overwrite){.earlier = journal->latest_overwrite,
                                    .node = node,
                                    .key = key,
                                    .positions = {positions.first, NULL, count}};
    uint64_t *list = overwrite->words + count;
    if (parents != NULL) {
        overwrite->node = NULL;
        for (size_t index = 0; index < count; index++) {
            list[index] = lane_at(parents, index).word;
        }
    } else if (has_list) {
        overwrite->positions.list = memcpy(list, positions.list, count * sizeof *positions.list);
    }
    journal->prepared = overwrite;
    *room = (struct lane_buffer){overwrite->words, journal->spare_tails};
    return SCAL_OK;
}

void journal_note(struct journal *journal, const struct lanes *old) {
    struct overwrite *overwrite = journal->prepared;
    ASSERT(lanes_are(old, IMMEDIATES) && old->tails == journal->spare_tails);
    if (old->words != overwrite->words) {
        memcpy(overwrite->words, old->words, overwrite->positions.count * sizeof *old->words);
    }
    overwrite->tail = old->tails[0];
    if (old->tags != INTEGERS && old->tags != FLOATS && old->tags != BOOLEANS) {
        overwrite->tails = journal->spare_tails;
        journal->spare_tails = NULL;
    }
    journal->latest_overwrite = overwrite;
}

/* A record may have been rearranged since, so each field is looked for again. */
static void undo_overwrite(const struct overwrite *overwrite) {
    for (size_t index = 0; index < overwrite->positions.count; index++) {
        struct node *node = overwrite->node;
        size_t position = position_at(&overwrite->positions, index);
        if (overwrite->key != NULL) {
            struct lane record =
                node != NULL
                    ? value_at(node, position)
                    : lane_make(TAG_NODE, overwrite->words[overwrite->positions.count + index]);
            node = lane_address(record);
            (void)find_position(node, overwrite->key, &position);
        }
        uint32_t tail = overwrite->tails != NULL ? overwrite->tails[index] : overwrite->tail;
        (void)node_exchange(node, position,
                            slot_of_lane((struct lane){overwrite->words[index], tail}));
    }
}

/* Checks that `node[key] = value` is an assignment that can be taken back. */
static scal_status check_write(struct node *node, scal_value *key, const scal_value *value) {
    scal_container handle = handle_of(node);
    struct view view;
    const char *kind = scal_kind_phrase(node_kind(node));
    TRY(handle_writable(&handle, &node));
    if (node_is(node, IS_MULTI | IS_ADAPTOR) || node_calls_back(node)) {
        return FAIL(SCAL_BAD_ARGUMENT, "cannot assign to a part of %s%s", kind,
                    node_calls_back(node) ? " that has a 'compare' or 'hash' of its own" : "");
    }
    if (node_is(node, IS_SET) && value->type != SCAL_VALUE_NIL &&
        (value->type != SCAL_VALUE_BOOLEAN || !value->as.boolean)) {
        return FAIL(SCAL_BAD_ARGUMENT, "a key of %s can be set only to true or nil", kind);
    }
    if (key->type > SCAL_VALUE_POINTER) {
        return FAIL(SCAL_BAD_ARGUMENT, "an assignment cannot have %s as its key",
                    operand_phrase(key));
    }
    view_of_node(node, &handle, &view);
    return key_check(&view, key);
}

scal_status journal_defer(struct journal *journal, struct node *node, const struct lane *key,
                          const struct lane *value, size_t position) {
    struct scratch *scratch = &journal->scan->lasting;
    struct deferred_write write = {.previous = journal->last_deferred,
                                   .node = node,
                                   .resource = node_allocator(node)->inner->outer,
                                   .position = position,
                                   .key = lane_nil(),
                                   .value = slot_nil()};
    scal_value values[2];
    size_t current = position;
    lane_read(value, &values[1]);
    if (key != NULL) {
        lane_read(key, &values[0]);
        TRY(check_write(node, &values[0], &values[1]));
        current = SCAL_NO_INDEX;
        TRY(lane_refers(*value) ? find_position(node, &values[0], &current) : SCAL_OK);
        TRY(lane_keep(scratch, &values[0], &write.key));
    } else if (lane_is_nil(*value)) {
        return FAIL(SCAL_BAD_ARGUMENT, "an element cannot be set to nil; remove it instead");
    }
    /* As in a script, a container that is assigned to its own place stays, with its handles. */
    struct lane old = current != SCAL_NO_INDEX ? value_at(node, current) : lane_nil();
    if (lane_refers(*value) && same_bits(old, *value)) {
        return SCAL_OK;
    }
    struct deferred_write *deferred = scratch_grow(scratch, &write, 1, 1, sizeof write);
    if (deferred == NULL) {
        return SCAL_NO_MEMORY;
    }
    if (!lane_is_nil(*value)) {
        struct builder builder;
        builder_begin_in(&builder, node);
        TRY(builder_end(&builder, build_value(&builder, node, &values[1], &deferred->value)));
    }
    *(write.previous != NULL ? &write.previous->next : &journal->first_deferred) = deferred;
    journal->last_deferred = deferred;
    return SCAL_OK;
}

static scal_status locate(const struct deferred_write *write, scal_value *key, size_t *position) {
    lane_read(&write->key, key);
    *position = write->position;
    return key->type != SCAL_VALUE_NIL ? find_position(write->node, key, position) : SCAL_OK;
}

/* Adds the key as a script would. A value that is built already gets a stand-in at first. */
static scal_status add_key(struct deferred_write *write, const scal_value *key, size_t *position) {
    scal_container handle = handle_of(write->node);
    scal_value value = scal_boolean(true);
    bool was_undecided = write->node->form == FORM_UNDECIDED;
    if (!slot_owns(&write->value)) {
        slot_read(&write->value, &value);
    }
    TRY(scal_set(&handle, *key, value));
    write->has_decided = was_undecided;
    write->state = WRITE_ADDED;
    if (slot_owns(&write->value)) {
        (void)find_position(write->node, key, position);
        write->value = node_exchange(write->node, *position, write->value);
    }
    return SCAL_OK;
}

static scal_status make_write(struct deferred_write *write) {
    struct node *node = write->node;
    scal_value key;
    size_t position = 0;
    TRY(locate(write, &key, &position));
    bool erases = slot_is_nil(&write->value);
    if (position == SCAL_NO_INDEX) {
        return erases ? SCAL_OK : add_key(write, &key, &position);
    }
    if (erases && !node_is(node, IS_KEYED)) {
        return FAIL(SCAL_BAD_ARGUMENT, "an element of %s cannot be set to nil",
                    scal_kind_phrase(node_kind(node)));
    }
    if (!node_is(node, IS_SET)) {
        write->value = node_exchange(node, position,
                                     erases ? slot_of_address(TAG_POINTER, &erased) : write->value);
    }
    write->state = erases ? WRITE_ERASES : WRITE_EXCHANGED;
    return SCAL_OK;
}

/* Erasing by a plain key cannot fail. */
static void erase_key(struct node *node, const scal_value *key, size_t position) {
    scal_container handle = handle_of(node);
    if (node_is(node, IS_KEYED)) {
        (void)scal_erase(&handle, *key, NULL);
    } else {
        node_erase(node, position);
    }
}

static void undo_write(struct deferred_write *write) {
    struct node *node = write->node;
    scal_value key;
    size_t position = 0;
    (void)locate(write, &key, &position);
    if (write->state == WRITE_ADDED) {
        erase_key(node, &key, position);
    } else if (write->state != WRITE_WAITS && !node_is(node, IS_SET)) {
        write->value = node_exchange(node, position, write->value);
    }
    if (write->has_decided) {
        node_release_storage(node);
        node_set_form(node, FORM_UNDECIDED);
    }
}

static void finish_erasing(const struct deferred_write *write) {
    scal_value key;
    size_t position = 0;
    (void)locate(write, &key, &position);
    /* The same key may have been assigned twice. */
    if (position == SCAL_NO_INDEX) {
        return;
    }
    const struct lane stand_in = lane_make(TAG_POINTER, (uintptr_t)&erased);
    struct lane value = value_at(write->node, position);
    if (node_is(write->node, IS_SET) || same_bits(value, stand_in)) {
        erase_key(write->node, &key, position);
    }
}

scal_status journal_end(struct journal *journal, scal_status status) {
    struct deferred_write *write = journal->first_deferred;
    for (; status == SCAL_OK && write != NULL; write = write->next) {
        status = make_write(write);
        status = status == SCAL_OK ? SCAL_OK : scan_blame(journal->scan, write->position, status);
    }
    for (write = journal->last_deferred; write != NULL; write = write->previous) {
        if (status != SCAL_OK) {
            undo_write(write);
        } else if (write->state == WRITE_ERASES) {
            finish_erasing(write);
        }
    }
    for (const struct overwrite *overwrite = journal->latest_overwrite;
         status != SCAL_OK && overwrite != NULL; overwrite = overwrite->earlier) {
        undo_overwrite(overwrite);
    }
    /* One value that is dropped may contain the node of a later write, so none is looked at. */
    for (write = journal->first_deferred; write != NULL; write = write->next) {
        if (slot_owns(&write->value)) {
            slot_drop_owned(write->value, write->resource);
        }
    }
    return status;
}
