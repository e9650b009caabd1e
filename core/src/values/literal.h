/* Tables written in C: see scal_list() and scal_fields(). */
#ifndef SCAL_LITERAL_H
#define SCAL_LITERAL_H

#include "scal/binding.h"

/* The reader of scal_list(), whose table's `data` is an array of values. */
extern const scal_table_reader list_literal_reader;

#endif
