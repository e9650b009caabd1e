/* What allocators and resources create. `create` becomes one method for each kind. */
%module constructors
%include "common.i"
%export_functions(constructor_functions)

%rename(create) scal_create;
%rename(from) scal_from;

%include "scal/container.h"
