#include "containers/building/key.h"

#include "containers/building/build.h"

scal_status key_materialize(const struct view *view, struct key *key) {
    if (key->value.type != SCAL_VALUE_TABLE) {
        return SCAL_OK;
    }
    scal_resource *home = view_home(view);
    struct builder builder;
    struct node *node = NULL;
    builder_begin(&builder, NULL, home);
    builder.copies_given = true;
    scal_status status =
        build_node(&builder, (struct site){&home->own, AS_ROOT}, &key->value, &node);
    builder_cancel_moves(&builder);
    TRY(status);
    scal_container temporary = handle_adopt(node);
    key->value = scal_nested(&temporary);
    key->is_temporary = true;
    return SCAL_OK;
}

scal_status key_search(const struct view *view, const scal_value *value, enum search search,
                       struct span *span) {
    struct key key;
    *span = (struct span){0, 0};
    scal_status status = key_open(view, value, &key);
    if (status != SCAL_OK) {
        return status == SCAL_BAD_ARGUMENT && search == SEARCH_SPAN ? SCAL_OK : status;
    }
    return key_close(&key, view_search(view, &key.value, search, span));
}
