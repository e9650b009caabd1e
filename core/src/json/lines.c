/* JSON Lines, one value at a time. A line is whole before any of it is decoded, so nothing of the
 * stream lies in the allocator between two calls, and a line can be tried twice. */
#include "json/decode.h"
#include "json/keep.h"
#include "json/splitter.h"

struct scal_json_lines {
    struct source source;
    struct splitter splitter;
    scal_resource *scratch;
    bool is_retrying;
    bool is_running;
    bool is_destroyed; /* by its own reader; the call that is running frees it */
};

scal_status scal_json_lines_create(const scal_reader *reader, scal_resource *scratch,
                                   const scal_json_options *options, scal_json_lines **created) {
    TRY(scal_resource_check(scratch));
    scal_json_lines *lines = resource_allocate(scratch, sizeof *lines);
    if (lines == NULL) {
        return SCAL_NO_MEMORY;
    }
    source_start(&lines->source, (scal_string){NULL, 0}, reader,
                 options != NULL && options->relaxed);
    splitter_start(&lines->splitter, &lines->source, scratch);
    lines->scratch = allocator_keep(scal_resource_allocator(scratch))->outer;
    lines->is_retrying = lines->is_running = lines->is_destroyed = false;
    *created = lines;
    return SCAL_OK;
}

void scal_json_lines_destroy(scal_json_lines *lines) {
    if (lines != NULL && lines->is_running) {
        lines->is_destroyed = true;
    } else if (lines != NULL) {
        scal_resource *scratch = lines->scratch;
        splitter_end(&lines->splitter);
        resource_free_scratch(scratch, lines, sizeof *lines);
        allocator_let_go(scal_resource_allocator(scratch));
    }
}

void scal_json_lines_retry(scal_json_lines *lines) { lines->is_retrying = true; }

static size_t least_limit(const scal_resource *resource) {
    size_t limit = SIZE_MAX;
    for (; resource != NULL; resource = resource->upstream) {
        limit = size_min(limit, resource->limit);
    }
    return limit;
}

static scal_status decode_next(scal_json_lines *lines, scal_allocator *allocator,
                               scal_json_document *document) {
    struct splitter *splitter = &lines->splitter;
    const size_t limit = least_limit(allocator->outer);
    do {
        if (!lines->is_retrying) {
            splitter_pass(splitter);
        }
        lines->is_retrying = false;
        TRY(splitter_read(splitter, limit));
        if (lines->is_destroyed) {
            return FAIL(SCAL_RELEASED, "this stream of lines was ended while it was read");
        }
        if (splitter->state == LINES_ARE_OVER) {
            return SCAL_OK;
        }
        struct lexer lexer;
        lexer_start(&lexer, &lines->source, allocator->outer);
        lexer_start_line(&lexer, splitter->line, splitter->number);
        scal_status status = decode_document(&lexer, allocator, document);
        lexer_end(&lexer);
        TRY(status);
    } while (document->value.type == SCAL_VALUE_NIL);
    return SCAL_OK;
}

scal_status scal_json_lines_next(scal_json_lines *lines, scal_allocator *allocator, size_t *line,
                                 scal_json_document *document) {
    document_clear(document);
    *line = lines->splitter.number;
    if (lines->is_running) {
        return FAIL(SCAL_MODIFIED, "the next line cannot be asked for from inside the reader");
    }
    TRY(allocator_check(allocator));
    lines->is_running = true;
    scal_status status = decode_next(lines, allocator_keep(allocator), document);
    allocator_let_go(allocator);
    lines->is_running = false;
    *line = lines->splitter.number;
    if (lines->is_destroyed) {
        scal_json_lines_destroy(lines);
    }
    return status;
}
