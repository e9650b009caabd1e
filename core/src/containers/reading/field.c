#include "containers/reading/field.h"

#include "scal/keyed.h"

void field_reader_learn(struct field_reader *reader, struct node *record) {
    size_t way = 1;
    while (way < FIELD_READER_WAYS - 1 && reader->known[way].shape != record->shape) {
        way++;
    }
    size_t position = reader->known[way].position;
    if (reader->known[way].shape != record->shape) {
        struct place place;
        (void)node_engine(record)->search(record, &reader->key, SEARCH_FIRST, &place);
        position = place.position < record->capacity ? place.position : SCAL_NO_INDEX;
    }
    memmove(&reader->known[1], &reader->known[0], way * sizeof *reader->known);
    reader->known[0].shape = record->shape;
    reader->known[0].position = reader->key.type == SCAL_VALUE_STRING ? position : SCAL_NO_INDEX;
}

scal_status field_read(struct field_reader *reader, const scal_value *element, scal_value *result) {
    if (element->type != SCAL_VALUE_CONTAINER) {
        *result = scal_nil();
        return SCAL_OK;
    }
    scal_container container = element->as.container;
    struct node *node = handle_node(&container);
    if (node == NULL || !node_is_record(node)) {
        return scal_get(&container, reader->key, result);
    }
    const struct slot *slot = field_of_record(reader, node);
    if (slot != NULL) {
        slot_read(slot, result);
    } else {
        *result = scal_nil();
    }
    return SCAL_OK;
}
