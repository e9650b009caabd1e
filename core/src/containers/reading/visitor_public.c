/* The visitor for hosts. It enters every container, and pauses after every step. */
#include "containers/reading/visitor.h"

struct scal_visitor {
    struct visitor visitor;
    scal_container root; /* held */
    bool is_over;
};

scal_status scal_visitor_create(const scal_container *container, scal_resource *scratch,
                                scal_visitor **created) {
    TRY(scal_check(container));
    scal_visitor *visitor = scal_allocate(scratch, sizeof *visitor, WORD_ALIGNMENT);
    if (visitor == NULL) {
        return scratch->is_closed ? SCAL_RELEASED : SCAL_NO_MEMORY;
    }
    scal_status status = scal_hold(container, &visitor->root);
    if (status != SCAL_OK) {
        resource_free_scratch(scratch, visitor, sizeof *visitor);
        return status;
    }
    visitor_start(&visitor->visitor, scratch);
    visitor->is_over = false;
    *created = visitor;
    return SCAL_OK;
}

static void locate(const struct level *parent, scal_visit *visit) {
    visit->role = parent != NULL ? parent->role : SCAL_ROLE_END;
    visit->parent = parent != NULL ? view_kind(&parent->view) : 0;
    visit->index = parent != NULL ? parent->count - 1 : 0;
}

static scal_status take_step(struct visitor *visitor, const scal_container *root,
                             scal_visit *visit) {
    if (visitor->level == NULL) {
        visit->value = scal_nested(root);
    } else {
        TRY(visitor_resume(visitor));
        TRY(visitor_next(visitor, &visit->value));
        if (visitor->level->role == SCAL_ROLE_END) {
            visit->event = SCAL_VISIT_END;
            TRY(visitor_leave(visitor));
            locate(visitor->level, visit);
            return SCAL_OK;
        }
    }
    visit->event = SCAL_VISIT_LEAF;
    locate(visitor->level, visit);
    if (visit->value.type != SCAL_VALUE_CONTAINER) {
        return SCAL_OK;
    }
    struct view view;
    TRY(view_open(&visit->value.as.container, &view));
    if (view.form == FORM_STRING) {
        visit->value = scal_bytes(view.size != 0 ? view_data(&view) : "", view.size);
        return SCAL_OK;
    }
    visit->event = SCAL_VISIT_BEGIN;
    TRY(visitor_enter(visitor, &visit->value));
    return visitor_pause(visitor);
}

scal_status scal_visitor_next(scal_visitor *visitor, scal_visit *visit) {
    if (visitor->is_over) {
        return FAIL(SCAL_BAD_ARGUMENT, "this walk is over");
    }
    scal_status status = take_step(&visitor->visitor, &visitor->root, visit);
    visitor->is_over = status != SCAL_OK || visitor->visitor.level == NULL;
    return status;
}

void scal_visitor_destroy(scal_visitor *visitor) {
    if (visitor != NULL) {
        (void)visitor_end(&visitor->visitor, SCAL_OK);
        scal_release(&visitor->root);
        resource_free_scratch(visitor->visitor.scratch, visitor, sizeof *visitor);
    }
}
