/* The operations on containers. Each is `scal.NAME` and a method; a name that starts with two
 * underscores is a metamethod. */
%module containers
%include "common.i"
%export_functions(container_functions)

%by_hand(__index, container_index)
%by_hand(__newindex, container_newindex)
%by_hand(__len, container_length)
%by_hand(__eq, container_equal)
%rename(__pairs) scal_iterate;
%rename(__tostring) scal_describe;

%by_hand(kind, container_kind)
%by_hand(close, container_close)
%by_hand(totable, container_totable)
%by_hand(get, container_get)
%rename(clear) scal_clear;

%by_hand(give, container_give)
%rename(copy) scal_copy;
%rename(move) scal_move;
%rename(assign) scal_assign;
%rename(swap) scal_swap;
%rename(allocator_of) scal_allocator_of;
%rename(resource_of) scal_resource_of;

%by_hand(pop, sequence_pop)
%by_hand(pop_front, sequence_pop_front)
%by_hand(remove, sequence_remove)
%by_hand(insert, sequence_insert)
%rename(push) scal_push;
%rename(push_front) scal_push_front;
%rename(peek) scal_peek;
%rename(resize) scal_resize;
%rename(reserve) scal_reserve;
%rename(capacity) scal_capacity;
%rename(shrink) scal_shrink;

%by_hand(splice, list_splice)
%rename(cursor) scal_cursor_create;

%by_hand(append, string_append)
%by_hand(format, string_format)
%by_hand(__concat, string_concatenate)
%rename(sub) scal_sub;

%by_hand(emplace, map_emplace)
%rename(put) scal_put;
%rename(add) scal_add;
%rename(has) scal_has;
%rename(erase) scal_erase;
%rename(count) scal_count;
%rename(increment) scal_increment;
%rename(first) scal_first;
%rename(last) scal_last;
%rename(lower_bound) scal_lower_bound;
%rename(upper_bound) scal_upper_bound;
%rename(range) scal_range;
%rename(rank) scal_rank;
%rename(nth) scal_nth;

%by_hand(find, container_find)
%by_hand(sort, sequence_sort)
%rename(extend) scal_extend;
%rename(fill) scal_fill;
%rename(slice) scal_slice;
%rename(reverse) scal_reverse;
%rename(concat) scal_concat;
%rename(sum) scal_sum;
%rename(min) scal_min;
%rename(max) scal_max;
%rename(keys) scal_keys;
%rename(values) scal_values;
%rename("union") scal_union;
%rename(intersection) scal_intersection;
%rename(difference) scal_difference;
%rename(__band) scal_bits_and;
%rename(__bor) scal_bits_or;
%rename(__bxor) scal_bits_xor;
%rename(__bnot) scal_bits_not;

scal_status scal_push(const scal_container *, scal_value only);
scal_status scal_push_front(const scal_container *, scal_value only);
scal_status scal_add(const scal_container *, scal_value only, bool *added);
scal_status scal_move(const scal_container *, scal_allocator *move_target, scal_container *created);
scal_status scal_cursor_create(const scal_container *, size_t index_or_first, scal_cursor *created);
/* Lua passes the operand of a unary operator twice. */
scal_status scal_bits_not(const scal_container *, scal_allocator *no_target,
                          scal_container *created);

%include "scal/container.h"
%include "scal/sequence.h"
%include "scal/keyed.h"
%include "scal/text.h"
%include "scal/cursor.h"
%include "scal/algorithm.h"
