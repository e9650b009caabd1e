/* Everything that the tests of the core share. */
#ifndef SCAL_TEST_SUPPORT_H
#define SCAL_TEST_SUPPORT_H

#include "support/check.h"
#include "support/parcel.h"
#include "support/specimen.h"
#include "support/world.h"

#endif
