#ifndef SCAL_TRANSFER_H
#define SCAL_TRANSFER_H

#include "containers/reading/view.h"

/* Chooses the allocator of a container made from `source`, and checks that it can serve. */
scal_status transfer_allocator(const struct view *source, unsigned occasion, scal_allocator *target,
                               scal_allocator **chosen);

#endif
