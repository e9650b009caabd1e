#include "containers/reading/visitor.h"

#include "containers/nodes/array_layout.h"
#include "containers/nodes/record_layout.h"

void visitor_start(struct visitor *visitor, scal_resource *scratch) {
    visitor->level = NULL;
    visitor->depth = visitor->pauses = 0;
    visitor->scratch = scratch;
    for (size_t index = 0; index < VISITOR_OWN_LEVELS; index++) {
        visitor->own[index].outer = index != 0 ? &visitor->own[index - 1] : NULL;
        visitor->own[index].inner =
            index + 1 < VISITOR_OWN_LEVELS ? &visitor->own[index + 1] : NULL;
    }
}

static ALWAYS_INLINE void pop_level(struct visitor *visitor) {
    struct level *level = visitor->level;
    if (level_is_table(level)) {
        const scal_table *table = &level->source.as.table;
        if (table->reader->close != NULL) {
            table->reader->close(table, &level->table.walk);
        }
    } else if (level->is_held) {
        scal_release(&level->source.as.container);
    }
    visitor->level = level->outer;
    visitor->depth--;
}

scal_status visitor_end(struct visitor *visitor, scal_status status) {
    while (visitor->level != NULL) {
        pop_level(visitor);
    }
    /* The innermost first, which lets an arena take them back. */
    struct level *const last_own = &visitor->own[VISITOR_OWN_LEVELS - 1];
    struct level *level = last_own;
    while (level->inner != NULL) {
        level = level->inner;
    }
    while (level != last_own) {
        struct level *outer = level->outer;
        resource_free_scratch(visitor->scratch, level, sizeof *level);
        level = outer;
    }
    return status;
}

static ALWAYS_INLINE scal_status open_container(struct level *level) {
    TRY(view_open(&level->source.as.container, &level->view));
    struct node *node = level->view.node;
    level->run_length = 0;
    if (node == NULL || level->view.size == 0) {
        return SCAL_OK;
    }
    if (node_is(node, HAS_SLOT_ARRAY)) {
        level->keys = NULL;
        level->values = array_slots(node);
        level->run_length = level->view.size;
    } else if (node_is(node, SHARES_KEYS) &&
               (!node_is_extended(node) || node_extension(node)->inline_count == 0)) {
        level->keys = node->shape->keys;
        level->values = record_value(node, 0);
        level->run_length = record_extent(node);
    }
    return SCAL_OK;
}

static scal_status open_table(struct level *level) {
    const scal_table *table = &level->source.as.table;
    level->run_length = 0;
    level->table.walk = (scal_table_walk){0};
    return table->reader->open(table, &level->table.walk);
}

static NOINLINE scal_status add_level(struct visitor *visitor) {
    ASSERT(visitor->scratch != NULL);
    if (visitor->depth == SCAL_MAX_DEPTH) {
        return FAIL(SCAL_TOO_DEEP, "containers nest at most %d levels", SCAL_MAX_DEPTH);
    }
    struct level *level = resource_allocate(visitor->scratch, sizeof *level);
    if (level == NULL) {
        return SCAL_NO_MEMORY;
    }
    level->outer = visitor->level;
    level->inner = NULL;
    visitor->level->inner = level;
    return SCAL_OK;
}

scal_status visitor_enter(struct visitor *visitor, const scal_value *nested) {
    ASSERT(nested->type == SCAL_VALUE_CONTAINER || nested->type == SCAL_VALUE_TABLE);
    struct level *level = visitor->own;
    if (visitor->level != NULL) {
        TRY(LIKELY(visitor->level->inner != NULL) ? SCAL_OK : add_level(visitor));
        level = visitor->level->inner;
    }
    /* By parts: the value has just been written so, and a wider read would have to wait. */
    level->source.type = nested->type;
    if (nested->type == SCAL_VALUE_TABLE) {
        level->source.as.table = nested->as.table;
    } else {
        const scal_container *handle = &nested->as.container;
        level->source.as.container =
            (scal_container){handle->private_node, handle->private_resource, handle->private_stamp};
    }
    level->pauses = visitor->pauses;
    level->next = level->count = 0;
    level->role = SCAL_ROLE_END;
    level->is_held = false;
    TRY(level_is_table(level) ? open_table(level) : open_container(level));
    visitor->level = level;
    visitor->depth++;
    return SCAL_OK;
}

scal_status visitor_leave(struct visitor *visitor) {
    pop_level(visitor);
    return visitor->level != NULL && visitor->level->pauses != visitor->pauses
               ? visitor_resume(visitor)
               : SCAL_OK;
}

static uint64_t revision_of(const struct view *view) {
    return view->node != NULL ? node_revision(view->node) : 0;
}

scal_status visitor_pause(struct visitor *visitor) {
    visitor->pauses++;
    for (struct level *level = visitor->level; level != NULL && !level->is_held;
         level = level->outer) {
        if (!level_is_table(level)) {
            TRY(scal_hold(&level->source.as.container, &level->source.as.container));
            level->revision = revision_of(&level->view);
        }
        level->is_held = true;
    }
    return SCAL_OK;
}

NOINLINE scal_status visitor_resume(struct visitor *visitor) {
    struct level *level = visitor->level;
    if (level == NULL || level_is_table(level)) {
        return SCAL_OK;
    }
    ASSERT(level->is_held);
    level->pauses = visitor->pauses;
    TRY(open_container(level));
    if (level->view.size != 0 && revision_of(&level->view) != level->revision) {
        return FAIL(SCAL_MODIFIED, "this %s changed during the loop",
                    scal_kind_name(view_kind(&level->view)));
    }
    return SCAL_OK;
}

static scal_status next_in_table(struct level *level, scal_value *value) {
    const scal_table *table = &level->source.as.table;
    scal_entry *entry = &level->table.entry;
    if (level->role == SCAL_ROLE_KEY) {
        level->role = SCAL_ROLE_VALUE;
    } else {
        TRY(table->reader->next(table, &level->table.walk, entry));
        if (entry->key.type == SCAL_VALUE_NIL) {
            level->role = SCAL_ROLE_END;
        } else {
            level->role = level->table.walk.is_list ? SCAL_ROLE_ELEMENT : SCAL_ROLE_KEY;
            level->next = ++level->count;
        }
    }
    *value =
        level->role == SCAL_ROLE_KEY || level->role == SCAL_ROLE_END ? entry->key : entry->value;
    return SCAL_OK;
}

static scal_status read_key(const struct view *view, size_t position, scal_value *key) {
    if (view->node == NULL) {
        return view_image(view)->read(view, position, key, NULL);
    }
    struct entry stored;
    node_engine(view->node)->at(view->node, position, &stored);
    slot_read(stored.key, key);
    return SCAL_OK;
}

NOINLINE scal_status level_next_slowly(struct level *level, scal_value *value) {
    if (level_is_table(level)) {
        return next_in_table(level, value);
    }
    const struct view *view = &level->view;
    *value = scal_nil();
    if (level->role == SCAL_ROLE_KEY) {
        size_t position = level->next - 1;
        level->role = SCAL_ROLE_VALUE;
        bool is_there = !level->is_held || view_seek(view, position) == position;
        return is_there ? view_element(view, position, value) : SCAL_OK;
    }
    size_t position = view_seek(view, level->next);
    if (position == SCAL_NO_INDEX) {
        level->role = SCAL_ROLE_END;
        return SCAL_OK;
    }
    level->next = position + 1;
    level->count++;
    level->role = view_is(view, IS_MAP) ? SCAL_ROLE_KEY : SCAL_ROLE_ELEMENT;
    return view_is(view, IS_MAP) ? read_key(view, position, value)
                                 : view_element(view, position, value);
}
