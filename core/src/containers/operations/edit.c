/* Turning a map that has been used as a list into a vector, in a way that can be undone. */
#include "containers/engines/array.h"
#include "containers/operations/sequence.h"

/* No key repeats, so it is enough that each lies in 1..n. */
static bool has_the_keys_of_a_list(struct node *map) {
    for (size_t position = node_seek(map, 0); position != SCAL_NO_INDEX;
         position = node_seek(map, position + 1)) {
        struct entry entry;
        node_engine(map)->at(map, position, &entry);
        if (slot_tag(entry.key) != TAG_INTEGER || slot_word(entry.key) - 1 >= node_size(map)) {
            return false;
        }
    }
    return node_size(map) != 0;
}

static void install_body(struct node *node, struct body *body, enum form form) {
    node_set_form(node, form);
    node->body = body;
    body->anchor.parent = (uintptr_t)node;
    for (size_t position = node_seek(node, 0); position != SCAL_NO_INDEX;
         position = node_seek(node, position + 1)) {
        struct entry entry;
        node_engine(node)->at(node, position, &entry);
        node_adopt(node, entry.value);
    }
}

static scal_status convert_map(struct edit *edit) {
    struct node *map = edit->node;
    TRY(node_spill(map, 0));
    edit->version = map->version;
    struct node vector = node_temporary(map->allocator, FORM_VECTOR);
    TRY(node_reserve_more(&vector, node_size(map)));
    for (size_t position = node_seek(map, 0); position != SCAL_NO_INDEX;
         position = node_seek(map, position + 1)) {
        struct entry entry;
        node_engine(map)->at(map, position, &entry);
        array_slots(&vector)[slot_integer(entry.key) - 1] = *entry.value;
    }
    array_set_size(&vector, node_size(map));
    edit->table = map->body;
    install_body(map, vector.body, FORM_VECTOR);
    return SCAL_OK;
}

scal_status edit_convert(struct edit *edit, unsigned traits) {
    struct node *node = edit->node;
    edit->table = NULL;
    edit->version = node->version;
    if ((traits & IS_SEQUENCE) == 0) {
        return SCAL_OK;
    }
    if (node->form == FORM_UNDECIDED) {
        node_set_form(node, FORM_VECTOR);
    } else if (node_kind(node) == SCAL_UNORDERED_MAP && node_key_ops(node) == NULL &&
               !node_is(node, traits) && has_the_keys_of_a_list(node)) {
        TRY(convert_map(edit));
        node->version++;
    } else {
        return SCAL_OK;
    }
    edit->has_converted = true;
    return SCAL_OK;
}

void edit_settle(const struct edit *edit, bool succeeded) {
    struct node *node = edit->node;
    if (succeeded) {
        struct node old = node_temporary(node->allocator, FORM_UNORDERED_MAP);
        old.body = edit->table;
        node_release_storage(&old);
        node->began_empty = false;
        return;
    }
    /* A call that failed has changed no element, so the table still has the same ones. */
    node_release_storage(node);
    if (edit->table != NULL) {
        install_body(node, edit->table, FORM_UNORDERED_MAP);
    } else {
        node_set_form(node, FORM_UNDECIDED);
    }
    node->version = edit->version & ((1U << NODE_VERSION_BITS) - 1);
}
