/* The methods of a list's cursors. */
%module cursors
%include "common.i"
%export_functions(cursor_functions)

%by_hand(close, cursor_close)
%rename(clone) scal_cursor_clone;
%rename(get) scal_cursor_get;
%rename(set) scal_cursor_set;
%rename(next) scal_cursor_next;
%rename(previous) scal_cursor_previous;
%rename(insert) scal_cursor_insert;
%rename(erase) scal_cursor_erase;

scal_status scal_cursor_insert(const scal_cursor *, scal_value only);

%include "scal/cursor.h"
