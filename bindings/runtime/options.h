/* Reading tables of options. Like all reading of arguments, it does not allocate. */
#ifndef SCAL_OPTIONS_H
#define SCAL_OPTIONS_H

#include "runtime/call.h"
#include "runtime/callback.h"

/* Pushes the value of each of `names`, a list that ends in NULL, from the optional table at the
 * absolute `index`, and returns the index of the first. Any key that is not among them is an error,
 * apart from the integers 1..`listed`. */
int options_spread(const struct call *call, int index, const char *const *names, size_t listed);

/* A boolean option; nil gives `absent`. */
bool option_flag(const struct call *call, int index, const char *wanted, bool absent);

/* The options of the resource that the call is named for: "arena", "pool" or "tracker". */
void options_read_resource(const struct call *call, int index, scal_resource_options *options);

/* Fills in `name` and `limit` from the two slots that start at `first`. */
void options_read_name_and_limit(const struct call *call, int first,
                                 scal_resource_options *options);

/* Reads the option `compare`. Returns the comparator, if there is one, and reverses `*descending`
 * for "descending". */
scal_predicate options_read_compare(const struct call *call, int index, struct callbacks *callbacks,
                                    bool *descending);

/* The options of a container. They point into `callbacks`. */
void options_read_container(const struct call *call, int index, struct callbacks *callbacks,
                            scal_options *options);

#endif
