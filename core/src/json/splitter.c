#include "json/splitter.h"

void splitter_start(struct splitter *splitter, struct source *source, scal_resource *scratch) {
    splitter->source = source;
    splitter->unread = (scal_string){"", 0};
    splitter->state = LINE_IS_OPEN;
    splitter->number = 1;
    splitter->gathered = buffer_in(splitter->room, sizeof splitter->room, scratch);
}

static void begin_next_line(struct splitter *splitter) {
    splitter->state = LINE_IS_OPEN;
    splitter->number++;
    splitter->gathered.length = 0;
}

void splitter_pass(struct splitter *splitter) {
    if (splitter->state == LINE_IS_WHOLE) {
        begin_next_line(splitter);
    } else if (splitter->state == LINE_IS_TOO_LONG) {
        splitter->state = LINE_IS_DROPPED;
        splitter->gathered.length = 0;
    }
}

static void end_line(struct splitter *splitter, scal_string line) {
    line.length -= line.length != 0 && line.bytes[line.length - 1] == '\r';
    splitter->line = line;
    splitter->state = LINE_IS_WHOLE;
}

static scal_status gather(struct splitter *splitter, scal_string part, size_t limit) {
    splitter->state = LINE_IS_TOO_LONG;
    if (splitter->gathered.length + part.length > size_max(limit, LINE_ROOM)) {
        return FAIL(SCAL_NO_MEMORY, "line %zu is longer than the limit of %zu bytes",
                    splitter->number, limit);
    }
    TRY(buffer_append(&splitter->gathered, part.bytes, part.length));
    splitter->state = LINE_IS_OPEN;
    return SCAL_OK;
}

/* Takes what is unread, up to and including its first newline. */
static scal_status take_part(struct splitter *splitter, size_t limit) {
    scal_string part = splitter->unread;
    const char *newline = memchr(part.bytes, '\n', part.length);
    part.length = newline != NULL ? (size_t)(newline - part.bytes) : part.length;
    const bool is_in_place = newline != NULL && splitter->gathered.length == 0;
    const bool is_dropped = splitter->state == LINE_IS_DROPPED;
    TRY(is_in_place || is_dropped ? SCAL_OK : gather(splitter, part, limit));
    splitter->unread.bytes += part.length + (newline != NULL);
    splitter->unread.length -= part.length + (newline != NULL);
    if (newline != NULL && is_dropped) {
        begin_next_line(splitter);
    } else if (newline != NULL) {
        end_line(splitter, is_in_place ? part : buffer_text(&splitter->gathered));
    }
    return SCAL_OK;
}

scal_status splitter_read(struct splitter *splitter, size_t limit) {
    while (splitter->state != LINE_IS_WHOLE && splitter->state != LINES_ARE_OVER) {
        if (splitter->unread.length == 0) {
            TRY(source_next(splitter->source, &splitter->unread));
        }
        if (splitter->unread.length != 0) {
            TRY(take_part(splitter, limit));
        } else if (splitter->gathered.length != 0) {
            end_line(splitter, buffer_text(&splitter->gathered));
        } else {
            /* A stream may live on until a collection, so its buffer goes now. */
            scal_resource *scratch = splitter->gathered.resource;
            buffer_free(&splitter->gathered);
            splitter->gathered = buffer_in(splitter->room, sizeof splitter->room, scratch);
            splitter->state = LINES_ARE_OVER;
        }
    }
    return SCAL_OK;
}
