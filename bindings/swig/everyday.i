/* More operations on containers. Each is `scal.NAME`, but a method only of sequences and adaptors:
 * in a set or a multimap a method would hide a key that scripts may already use. Unlike those of
 * containers.i, they refuse surplus arguments. */
%module everyday
%include "common.i"
%export_functions(everyday_functions)

%{
#undef SWIG_check_num_args
#define SWIG_check_num_args(name, least, most) \
    struct call call = call_begin(L, name); const int most_arguments = most; retry:;
%}
%typemap(check) const scal_container * "argument_refuse_surplus(&call, most_arguments);"
%typemap(in) size_t most "$1 = lua_isnoneornil(L, $input) ? 1 : argument_size(&call, $input);"

%by_hand(store, container_store)
%by_hand(rows, container_rows)
%by_hand(same, container_same)
%by_hand(erase_range, container_erase_range)
%rename("sizeof") scal_sizeof;

%by_hand(pop_priority, sequence_pop_priority)
%rename(push_priority) scal_push_priority;
%rename(swap_remove) scal_swap_remove;

%rename(touch) scal_touch;
%rename(evict) scal_evict;
%rename(erase_entry) scal_erase_entry;
%rename(floor) scal_floor;
%rename(reverse_range) scal_reverse_range;

%include "scal/container.h"
%include "scal/sequence.h"
%include "scal/keyed.h"
%include "scal/algorithm.h"
