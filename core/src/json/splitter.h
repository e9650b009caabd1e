/* Cuts a source into lines. A line that lies in one piece is used in place; any other is gathered.
 * Nothing past a line's end is asked of the source before the line has been used. */
#ifndef SCAL_JSON_SPLITTER_H
#define SCAL_JSON_SPLITTER_H

#include "json/buffer.h"
#include "json/source.h"

enum { LINE_ROOM = 1024 };

struct splitter {
    struct source *source;
    scal_string unread; /* of the source's latest piece */
    enum {
        LINE_IS_OPEN,     /* its end has not been seen */
        LINE_IS_TOO_LONG, /* the same, and there was no memory to go on */
        LINE_IS_DROPPED,  /* the same, and the rest of it is to be passed over */
        LINE_IS_WHOLE,
        LINES_ARE_OVER
    } state;
    size_t number;
    scal_string line; /* once it is whole: without its "\n" or "\r\n" */
    struct buffer gathered;
    char room[LINE_ROOM];
};

void splitter_start(struct splitter *splitter, struct source *source, scal_resource *scratch);

static inline void splitter_end(struct splitter *splitter) { buffer_free(&splitter->gathered); }

/* Reads on until the line is whole or the lines are over. It gathers at most `limit` bytes. */
scal_status splitter_read(struct splitter *splitter, size_t limit);

/* Gives up a line that is whole or too long, so that the next read is of the one after it. */
void splitter_pass(struct splitter *splitter);

#endif
