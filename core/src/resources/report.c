/* The tree of resources as text. */
#include "resources/resource.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

enum { INDENT = 2, LONGEST_NAME = 60, LONGEST_INDENT = 60, LINE_SIZE = 256, FIGURE_SIZE = 24 };

static const char heading[] = "resource";

static size_t indent_at(size_t level) { return size_min(level * INDENT, LONGEST_INDENT); }

static size_t name_width(scal_resource *resource, size_t level) {
    const char *name = resource->name != NULL ? resource->name : resource->class->type;
    size_t width = indent_at(level) + size_min(strlen(name), LONGEST_NAME);
    for (struct ring *link = resource->children.next; link != &resource->children;
         link = link->next) {
        width = size_max(width, name_width(CONTAINER_OF(link, scal_resource, sibling), level + 1));
    }
    return width;
}

static NOINLINE scal_status write_row(scal_resource *resource, size_t level, size_t width,
                                      const scal_writer *writer) {
    scal_stats stats;
    TRY(scal_resource_stats(resource, &stats));
    char limit[FIGURE_SIZE] = "-";
    if (resource->limit != SCAL_UNLIMITED) {
        (void)snprintf(limit, sizeof limit, "%zu", stats.limit);
    }
    char line[LINE_SIZE];
    int indent = (int)indent_at(level);
    (void)snprintf(line, sizeof line, "\n%*s%-*.*s  %-7s %12zu %12zu %12zu %12s %12" PRIu64, indent,
                   "", (int)width - indent, LONGEST_NAME, stats.name, stats.type, stats.used,
                   stats.peak, stats.reserved, limit, stats.allocations);
    return write_bytes(writer, line, strlen(line));
}

static scal_status write_rows(scal_resource *resource, size_t level, size_t width,
                              const scal_writer *writer) {
    TRY(write_row(resource, level, width, writer));
    for (struct ring *link = resource->children.next; link != &resource->children;
         link = link->next) {
        TRY(write_rows(CONTAINER_OF(link, scal_resource, sibling), level + 1, width, writer));
    }
    return SCAL_OK;
}

scal_status scal_resource_report(scal_resource *resource, const scal_writer *writer) {
    TRY(scal_resource_check(resource));
    size_t width = size_max(name_width(resource, 0), strlen(heading));
    char line[LINE_SIZE];
    (void)snprintf(line, sizeof line, "%-*s  %-7s %12s %12s %12s %12s %12s", (int)width, heading,
                   "type", "used", "peak", "reserved", "limit", "allocations");
    TRY(write_bytes(writer, line, strlen(line)));
    return write_rows(resource, 0, width, writer);
}
