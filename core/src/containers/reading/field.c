#include "containers/reading/field.h"

void field_reader_learn(struct field_reader *reader, struct node *record) {
    size_t way = 1;
    while (way < FIELD_READER_WAYS - 1 && reader->known[way].shape != record->shape) {
        way++;
    }
    size_t position = reader->known[way].position;
    if (reader->known[way].shape != record->shape) {
        position = record_position(record, &reader->key);
    }
    memmove(&reader->known[1], &reader->known[0], way * sizeof *reader->known);
    reader->known[0].shape = record->shape;
    reader->known[0].position = position;
}
