#ifndef SCAL_IMAGE_READER_H
#define SCAL_IMAGE_READER_H

#include "image/block.h"

extern const struct image_reader block_reader;

#endif
