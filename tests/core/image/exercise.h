/* What the mutation test and the fuzzer do with bytes that may be anything. */
#ifndef SCAL_TEST_EXERCISE_H
#define SCAL_TEST_EXERCISE_H

#include "scal/image.h"

/* Where docs/images.md puts the fields of the header. */
enum {
    AT_VERSION = 8,
    AT_FEATURES = 12,
    AT_SIZE = 16,
    AT_BODY_CHECKSUM = 24,
    AT_ROOT = 32,
    AT_CHECKSUM = 56,
    HEADER_SIZE = 64
};

/* Makes the size and both checksums right, as someone who crafts a file would. */
void reseal(void *bytes, size_t size);

enum verdict { REFUSED_AT_LOAD, REFUSED_LATER, SOUND };

/* Loads the bytes and does all that can be done with an image. Aborts on a status that should not
 * be, on a walk that is too long for the size, and if an image that verifies cannot be read. */
enum verdict exercise(const void *bytes, size_t size);

#endif
