/* Why a request was refused: the message, and what a binding needs in order to decide whether a
 * garbage collection could help. */
#include "resources/resource.h"
#include "scal/binding.h"

#include <stdio.h>
#include <string.h>

/* The resource whose limit caused this thread's latest shortage, or NULL. */
static _Thread_local scal_resource *limiting;

void refusal_mark_shortage(scal_resource *at_its_limit) {
    error_mark_shortage();
    limiting = at_its_limit;
}

void refusal_forget(const scal_resource *resource) {
    if (limiting == resource) {
        limiting = NULL;
    }
}

void refusal_add_scattered(size_t bytes) {
    if (scal_error_is_shortage()) {
        error_set("%s; %zu bytes are free, but scattered between live blocks", scal_error_message(),
                  bytes);
        error_mark_shortage();
    }
}

void refusal_save(struct refusal *saved) {
    size_t length = size_min(strlen(scal_error_message()), sizeof saved->message - 1);
    memcpy(saved->message, scal_error_message(), length);
    saved->message[length] = '\0';
    saved->is_shortage = scal_error_is_shortage();
    saved->limiting = limiting;
}

void refusal_restore(const struct refusal *saved) {
    error_set("%s", saved->message);
    if (saved->is_shortage) {
        refusal_mark_shortage(saved->limiting);
    }
}

scal_resource *scal_error_limiting_resource(void) {
    return scal_error_is_shortage() ? limiting : NULL;
}

bool scal_error_wants_collection(void) {
    return scal_error_is_shortage() && (limiting == NULL || !limiting->forbids_collection);
}

const char *resource_label(const scal_resource *resource, char label[RESOURCE_LABEL_SIZE]) {
    const char *type =
        resource->class->noun != NULL ? resource->class->noun : resource->class->type;
    if (resource->name != NULL) {
        (void)snprintf(label, RESOURCE_LABEL_SIZE, "%s \"%.60s\"", type, resource->name);
    } else {
        const char *article = strchr("aeiou", type[0]) != NULL ? "an" : "a";
        (void)snprintf(label, RESOURCE_LABEL_SIZE, "%s %s",
                       resource_is_heap(resource) ? "the" : article, type);
    }
    return label;
}

void *resource_refuse_size(const scal_resource *resource, size_t size) {
    char label[RESOURCE_LABEL_SIZE];
    /* A size that overflowed has been cut off at SIZE_MAX. */
    error_set("%s can never serve %zu bytes%s", resource_label(resource, label), size,
              size == SIZE_MAX ? " or more" : "");
    return NULL;
}

void *resource_refuse_exhausted(const scal_resource *resource, size_t size) {
    char label[RESOURCE_LABEL_SIZE];
    error_set("%s could not get %zu bytes", resource_label(resource, label), size);
    refusal_mark_shortage(NULL);
    return NULL;
}

bool resource_has_room(scal_resource *resource, size_t size) {
    if (LIKELY(size <= resource->limit - resource->reserved)) {
        return true;
    }
    char label[RESOURCE_LABEL_SIZE];
    error_set("%s would pass its limit of %zu bytes (it holds %zu and needs %zu more)",
              resource_label(resource, label), resource->limit, resource->reserved, size);
    refusal_mark_shortage(resource);
    return false;
}
