#ifndef SCAL_IMAGE_READER_H
#define SCAL_IMAGE_READER_H

#include "image/block.h"

extern const struct image_reader block_reader;

/* Its `get`. */
scal_status block_get(const scal_container *handle, const scal_value *key, scal_value *value);

#endif
