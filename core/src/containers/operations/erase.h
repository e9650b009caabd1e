/* Erasing entries of a map or a set, once they have been found. */
#ifndef SCAL_ERASE_H
#define SCAL_ERASE_H

#include "containers/reading/view.h"

/* Erases the entries of a span, as a SEARCH_SPAN gives it: `position` is the last of them. In a
 * sorted kind any run of neighbours will do. A loop that is under way goes on past them. */
void erase_entries(struct node *node, struct span span);

#endif
