#include "values/literal.h"

static scal_status next_value(const scal_table *table, scal_table_walk *walk, scal_entry *entry) {
    const scal_value *values = table->data;
    if (walk->position == table->extent) {
        entry->key = scal_nil();
    } else {
        entry->value = values[walk->position++];
        entry->key = scal_integer((int64_t)walk->position);
    }
    return SCAL_OK;
}

static scal_status next_field(const scal_table *table, scal_table_walk *walk, scal_entry *entry) {
    const scal_value *values = table->data;
    if (walk->position == table->extent) {
        entry->key = scal_nil();
        return SCAL_OK;
    }
    entry->key = values[2 * walk->position];
    entry->value = values[2 * walk->position + 1];
    walk->position++;
    return entry->key.type != SCAL_VALUE_NIL ? SCAL_OK
                                             : scal_fail(SCAL_BAD_ARGUMENT, "a key cannot be nil");
}

static scal_status open_literal(const scal_table *table, scal_table_walk *walk) {
    walk->is_list = table->reader->next == next_value && table->extent != 0;
    walk->count = table->extent;
    return SCAL_OK;
}

static scal_value literal(const scal_table_reader *reader, const scal_value *values, size_t count) {
    scal_value value = scal_value_of(SCAL_VALUE_TABLE);
    value.as.table = (scal_table){reader, values, count};
    return value;
}

const scal_table_reader list_literal_reader = {.open = open_literal, .next = next_value};

scal_value scal_list(const scal_value *values, size_t count) {
    return literal(&list_literal_reader, values, count);
}

scal_value scal_fields(const scal_value *keys_and_values, size_t count) {
    static const scal_table_reader reader = {.open = open_literal, .next = next_field};
    return literal(&reader, keys_and_values, count);
}
