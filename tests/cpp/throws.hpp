/* Asking what a piece of code throws. */
#ifndef SCAL_TEST_THROWS_HPP
#define SCAL_TEST_THROWS_HPP

#include "scal/scal.hpp"

template <class Exception, class Function> bool throws(Function function) {
    try {
        function();
    } catch (const Exception &) {
        return true;
    }
    return false;
}

#endif
