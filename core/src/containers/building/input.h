/* An input reads a table or a container entry by entry, so that building need not know which. */
#ifndef SCAL_INPUT_H
#define SCAL_INPUT_H

#include "containers/reading/view.h"
#include "scal/binding.h"

struct input {
    const scal_table *table; /* NULL for a container */
    scal_table_walk walk;    /* for a container too */
    struct view view;
};

/* `source` must outlive the input. */
static inline scal_status input_open(struct input *input, const scal_value *source) {
    input->walk = (scal_table_walk){0};
    input->table = NULL;
    if (source->type == SCAL_VALUE_TABLE) {
        input->table = &source->as.table;
        return input->table->reader->open(input->table, &input->walk);
    }
    if (source->type != SCAL_VALUE_CONTAINER) {
        return FAIL(SCAL_BAD_ARGUMENT, "the contents must be a table or a container, got %s",
                    value_with_article(source));
    }
    TRY(view_open(&source->as.container, &input->view));
    input->walk.is_list = view_is(&input->view, IS_INDEXED);
    input->walk.count = input->view.size;
    return SCAL_OK;
}

/* Reads an entry, or a nil key at the end. */
static inline scal_status input_next(struct input *input, scal_entry *entry) {
    if (input->table != NULL) {
        return input->table->reader->next(input->table, &input->walk, entry);
    }
    /* `mark` counts the entries, so that a container that is extended by itself comes to an end. */
    if (input->walk.mark++ >= input->walk.count) {
        entry->key = scal_nil();
        return SCAL_OK;
    }
    size_t position = view_seek(&input->view, input->walk.position);
    input->walk.position = position + 1;
    return view_read(&input->view, position, entry);
}

static inline scal_status input_close(struct input *input, scal_status status) {
    if (input->table != NULL && input->table->reader->close != NULL) {
        input->table->reader->close(input->table, &input->walk);
    }
    return status;
}

static inline bool input_is_set(const struct input *input) {
    return input->table == NULL && view_is(&input->view, IS_SET);
}

#endif
