/* A feed reads a table or a container entry by entry, so that building need not know which. */
#ifndef SCAL_FEED_H
#define SCAL_FEED_H

#include "containers/view.h"
#include "scal/binding.h"

struct feed {
    const scal_table *table; /* NULL for a container */
    scal_table_walk walk;    /* for a container too */
    struct view view;
};

/* `source` must outlive the feed. */
static inline scal_status feed_open(struct feed *feed, const scal_value *source) {
    feed->walk = (scal_table_walk){0};
    feed->table = NULL;
    if (source->type == SCAL_VALUE_TABLE) {
        feed->table = &source->as.table;
        return feed->table->reader->open(feed->table, &feed->walk);
    }
    if (source->type != SCAL_VALUE_CONTAINER) {
        return FAIL(SCAL_BAD_ARGUMENT, "the contents must be a table or a container, got %s",
                    value_with_article(source));
    }
    TRY(view_open(&source->as.container, &feed->view));
    feed->walk.is_list = view_is(&feed->view, IS_INDEXED);
    feed->walk.count = feed->view.size;
    return SCAL_OK;
}

/* Reads an entry, or a nil key at the end. */
static inline scal_status feed_next(struct feed *feed, scal_entry *entry) {
    if (feed->table != NULL) {
        return feed->table->reader->next(feed->table, &feed->walk, entry);
    }
    /* `mark` counts the entries, so that a container that is extended by itself comes to an end. */
    if (feed->walk.mark++ >= feed->walk.count) {
        entry->key = scal_nil();
        return SCAL_OK;
    }
    size_t position = view_seek(&feed->view, feed->walk.position);
    feed->walk.position = position + 1;
    return view_read(&feed->view, position, entry);
}

static inline scal_status feed_close(struct feed *feed, scal_status status) {
    if (feed->table != NULL && feed->table->reader->close != NULL) {
        feed->table->reader->close(feed->table, &feed->walk);
    }
    return status;
}

static inline bool feed_is_set(const struct feed *feed) {
    return feed->table == NULL && view_is(&feed->view, IS_SET);
}

#endif
