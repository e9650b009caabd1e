/* The way from the root to the value being saved, for the message when it cannot be. */
#ifndef SCAL_IMAGE_TRAIL_H
#define SCAL_IMAGE_TRAIL_H

#include "support/support.h"

#include "scal/value.h"

/* One step; NULL stands for the root. */
struct trail {
    const struct trail *parent;
    const scal_value *key; /* NULL for a step into a key itself */
};

/* Fails with `status` and "cannot save WHAT at PATH". */
COLD scal_status trail_refuse(const struct trail *trail, scal_status status, const char *what,
                              const char *detail);

#endif
