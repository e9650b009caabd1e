/* What may be a key. */
#ifndef SCAL_KEY_CHECK_H
#define SCAL_KEY_CHECK_H

#include "containers/reading/view.h"

/* Fails with SCAL_BAD_ARGUMENT if a container like `view` can have no such key, as for nil or NaN.
 * Otherwise brings it into the form in which it is stored: 2.0 becomes 2. */
scal_status key_check(const struct view *view, scal_value *key);

#endif
