/* Turning bytes into an open image. */
#ifndef SCAL_IMAGE_LOAD_H
#define SCAL_IMAGE_LOAD_H

#include "scal/image.h"

/* As scal_image_load(). `name` is for messages and reports, and may be NULL. */
scal_status image_load_named(scal_resource *home, const char *name, const void *bytes, size_t size,
                             scal_image_release release, void *context, scal_container *created);

#endif
