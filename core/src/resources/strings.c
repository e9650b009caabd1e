/* C strings in a resource. */
#include "resources/resource.h"

#include <stdio.h>
#include <string.h>

char *scal_copy_string(scal_resource *resource, const char *text) {
    size_t size = strlen(text) + 1;
    char *copy = scal_allocate(resource, size, 1);
    return copy != NULL ? memcpy(copy, text, size) : NULL;
}

char *scal_vprint(scal_resource *resource, const char *format, va_list arguments) {
    va_list measured;
    va_copy(measured, arguments);
    int length = vsnprintf(NULL, 0, format, measured);
    va_end(measured);
    if (length < 0) {
        error_set("the format \"%.60s\" cannot print its arguments", format);
        return NULL;
    }
    char *text = scal_allocate(resource, (size_t)length + 1, 1);
    if (text != NULL) {
        (void)vsnprintf(text, (size_t)length + 1, format, arguments);
    }
    return text;
}

char *scal_print(scal_resource *resource, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    char *text = scal_vprint(resource, format, arguments);
    va_end(arguments);
    return text;
}

void scal_free_string(scal_resource *resource, char *text) {
    /* The text of a closed resource can no longer be measured. */
    if (text != NULL && !resource->is_closed) {
        scal_deallocate(resource, text, strlen(text) + 1, 1);
    }
}
