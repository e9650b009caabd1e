/* JSON: text decoded straight into containers, and values encoded as text.
 *
 * An array is a vector, an object an unordered_map in the text's order, and null a NULL pointer. A
 * number without a point or an exponent is an integer if it fits; any other is the nearest float.
 * Text is UTF-8, or UTF-16 with a byte-order mark. Bad text is SCAL_MALFORMED, and the message has
 * the line, the column and the cause. */
#ifndef SCAL_JSON_H
#define SCAL_JSON_H

#include "scal/container.h"

SCAL_BEGIN_DECLARATIONS

/* Gives text piece by piece, cut anywhere. An empty piece ends it. A piece must stay as it is until
 * the next read. Any status but SCAL_OK fails the operation with that status. */
typedef struct scal_reader {
    scal_status (*read)(void *context, scal_string *piece);
    void *context;
} scal_reader;

/* Zero is the default of every field; NULL stands for all defaults. Decoding and encoding each
 * ignore the fields of the other. */
typedef struct scal_json_options {
    bool lines;      /* both: JSON Lines, with a line for each element of an array */
    bool relaxed;    /* decoding: take comments, trailing commas, NaN, Infinity, half surrogates */
    bool sort_keys;  /* encoding: write the members of objects in the order of their keys' bytes */
    unsigned indent; /* encoding: spaces for each level; 0 puts all on one line */
    void *reserved[3]; /* must be zero */
} scal_json_options;

/* The most that `indent` may be. */
#define SCAL_JSON_MAX_INDENT 100

/* What was decoded. Pass `held` to scal_release() once `value` is no longer needed. */
typedef struct scal_json_document {
    scal_value value;
    /* The array or the object; a string container with the bytes of a string; otherwise ended. */
    scal_container held;
} scal_json_document;

/* Decodes `length` bytes into `allocator`, whose resources also give all the scratch memory. After
 * a failure nothing is left in them, and `document` is nil and holds nothing. */
SCAL_API scal_status scal_json_decode(scal_allocator *allocator, const char *text, size_t length,
                                      const scal_json_options *options,
                                      scal_json_document *document);

/* As scal_json_decode(), from a reader, which cannot reset or close the allocator's resources. */
SCAL_API scal_status scal_json_read(scal_allocator *allocator, const scal_reader *reader,
                                    const scal_json_options *options, scal_json_document *document);

/* Encodes a scalar, a container or a table. What JSON cannot hold is a bad argument that names its
 * path; the writer may have had some of the text by then. The writer may do anything but reset or
 * close `scratch`: the encoding goes on correctly, or is SCAL_MODIFIED or SCAL_RELEASED. */
SCAL_API scal_status scal_json_encode(scal_value value, scal_resource *scratch,
                                      const scal_json_options *options, const scal_writer *writer);

/* A place in a stream of JSON Lines. */
typedef struct scal_json_lines scal_json_lines;

/* Starts on a stream. It takes memory for the longest line from `scratch`, which cannot be reset or
 * closed until scal_json_lines_destroy(). The reader is copied. */
SCAL_API scal_status scal_json_lines_create(const scal_reader *reader, scal_resource *scratch,
                                            const scal_json_options *options,
                                            scal_json_lines **created);

/* Decodes the next line that is not blank into `allocator`, and sets `line` to its number, from 1.
 * At the end the value is nil. A line that is longer than a limit of the allocator's resource is
 * SCAL_NO_MEMORY. After a line has failed, the next call goes on with the one that follows it. */
SCAL_API scal_status scal_json_lines_next(scal_json_lines *lines, scal_allocator *allocator,
                                          size_t *line, scal_json_document *document);

/* Has the next call try the line that just failed again, as after making room for it. */
SCAL_API void scal_json_lines_retry(scal_json_lines *lines);

/* Ends a stream. Harmless on NULL. */
SCAL_API void scal_json_lines_destroy(scal_json_lines *lines);

SCAL_END_DECLARATIONS

#endif
