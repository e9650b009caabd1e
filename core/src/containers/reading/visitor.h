/* The visitor walks a value and all that is nested in it, depth first and without recursion. It
 * reads live containers, images and a host's tables alike.
 *
 * It keeps a level for each container that it is inside. Each step gives one value of the innermost
 * level, with the role that the value has there. The caller decides whether to go into it:
 *
 *     visitor_enter(root)          for {a = [7]} the steps are
 *     while it has a level:            KEY "a"
 *         visitor_next()               VALUE [7], which the caller enters
 *         END:     visitor_leave()         ELEMENT 7
 *         nested:  visitor_enter()         END
 *         else:    use the value       END
 *
 * Nothing may change a container during the walk, unless visitor_pause() and visitor_resume() stand
 * around the code that could. */
#ifndef SCAL_INTERNAL_VISITOR_H
#define SCAL_INTERNAL_VISITOR_H

#include "containers/reading/view.h"
#include "scal/visitor.h"

enum { VISITOR_OWN_LEVELS = 8, LEVEL_NOTES_SIZE = 48, VISITOR_PATH_SIZE = 200 };

/* One container or table that the visitor is inside. It never moves. */
struct level {
    /* Where the values are one run of slots, most steps need nothing but these. */
    const struct slot *values;
    const struct slot *keys; /* a second run, or NULL for a sequence */
    size_t run_length;       /* 0 where there is no run */

    size_t next;    /* the position after that of the current entry */
    size_t count;   /* of the entries that have been begun */
    scal_role role; /* of the latest step; SCAL_ROLE_END before the first */
    bool is_held;   /* the walk has paused here */
    size_t pauses;  /* the visitor's, when the view was last opened */
    uint64_t revision;
    struct level *outer;
    struct level *inner; /* kept for use again; NULL if there has been none */
    uint64_t notes[LEVEL_NOTES_SIZE / sizeof(uint64_t)]; /* room for the caller's own state */

    scal_value source;
    union {
        struct view view; /* of a container */
        struct {
            scal_table_walk walk;
            scal_entry entry;
        } table;
    };
};

struct visitor {
    struct level *level; /* the innermost; NULL outside the root */
    size_t depth;
    size_t pauses;
    scal_resource *scratch; /* for the levels past its own */
    struct level own[VISITOR_OWN_LEVELS];
};

/* `scratch` may be NULL for a walk that stays within VISITOR_OWN_LEVELS. */
void visitor_start(struct visitor *visitor, scal_resource *scratch);

/* Leaves any levels that are left, and frees the scratch memory. Returns `status`. */
scal_status visitor_end(struct visitor *visitor, scal_status status);

/* Goes into a container or a table: the root, or the value of the latest step. */
scal_status visitor_enter(struct visitor *visitor, const scal_value *nested);

/* Goes back to the outer level, whose `role` then says what the one just left was to it. Fails as
 * visitor_resume() does. */
scal_status visitor_leave(struct visitor *visitor);

/* Holds every level, so that any code may run until visitor_resume(). */
scal_status visitor_pause(struct visitor *visitor);

/* Fails if the innermost container has ended or its positions have changed. If the entry whose key
 * came last has only been erased, its value will be nil. */
scal_status visitor_resume(struct visitor *visitor);

/* Writes " at users[2].name" for the latest steps of the outermost `depth` levels; or "". */
COLD const char *visitor_place(const struct visitor *visitor, size_t depth,
                               char text[VISITOR_PATH_SIZE]);

static inline bool level_is_table(const struct level *level) {
    return level->source.type == SCAL_VALUE_TABLE;
}

/* The traits of a level's kind. A table is like a vector or an unordered_map. */
static inline unsigned level_traits(const struct level *level) {
    if (level_is_table(level)) {
        return level->table.walk.is_list ? IS_SEQUENCE : IS_HASHED | IS_MAP;
    }
    return forms[level->view.form].traits;
}

/* For a caller that reads a run of slots itself: passes the entries before position `next`, as the
 * steps over them would. None is nil. */
static inline void level_pass(struct level *level, size_t next) {
    ASSERT(level->role != SCAL_ROLE_KEY && next >= level->next && next <= level->run_length);
    level->count += next - level->next;
    level->next = next;
}

scal_status level_next_slowly(struct level *level, scal_value *value);

/* Takes a step in the innermost level, and sets its `role`. A map gives each key and then its
 * value, a set its keys as elements. The value is good until the next step or pause. */
static ALWAYS_INLINE scal_status visitor_next(struct visitor *visitor, scal_value *value) {
    struct level *level = visitor->level;
    const struct slot *slot = NULL;
    if (level->role == SCAL_ROLE_KEY && level->next <= level->run_length) {
        level->role = SCAL_ROLE_VALUE;
        slot = &level->values[level->next - 1];
    } else if (level->next < level->run_length && !slot_is_nil(&level->values[level->next])) {
        level->role = level->keys != NULL ? SCAL_ROLE_KEY : SCAL_ROLE_ELEMENT;
        slot = &(level->keys != NULL ? level->keys : level->values)[level->next++];
        level->count++;
    } else if (level->next == level->run_length && level->run_length != 0) {
        level->role = SCAL_ROLE_END;
        *value = scal_nil();
        return SCAL_OK;
    } else {
        return level_next_slowly(level, value);
    }
    slot_read(slot, value);
    return SCAL_OK;
}

#endif
