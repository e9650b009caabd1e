/* The methods and metamethods of resources, beside those that they share with allocators. */
%module resources
%include "common.i"
%export_functions(resource_functions)

%by_hand(__tostring, resource_describe)
%by_hand(__eq, allocator_equal)
%rename(arena) scal_arena_create;
%rename(pool) scal_pool_create;
%rename(tracker) scal_tracker_create;
%rename(reset) scal_resource_reset;
%rename(close) scal_resource_close;
%rename(trim) scal_resource_trim;
%rename(stats) scal_resource_stats;
%rename(report) scal_resource_report;
%rename(fail_after) scal_tracker_fail_after;
%rename(faults) scal_tracker_faults;

scal_status scal_resource_reset(scal_resource *owned);
scal_status scal_resource_close(scal_resource *owned);
scal_status scal_tracker_fail_after(scal_resource *owned, size_t requests, size_t refusals);

%include "scal/resource.h"
