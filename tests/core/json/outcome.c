#include "outcome.h"

#include <stdlib.h>

static void *resized(void *block, size_t size) {
    void *moved = realloc(block, size != 0 ? size : 1);
    if (moved == NULL) {
        abort();
    }
    return moved;
}

scal_status collect(void *context, const char *bytes, size_t length) {
    struct collected *text = context;
    text->bytes = resized(text->bytes, text->length + length + 1);
    memcpy(text->bytes + text->length, bytes, length);
    text->length += length;
    text->bytes[text->length] = '\0';
    return SCAL_OK;
}

void pieces_end(struct pieces *pieces) {
    free(pieces->block);
    pieces->block = NULL;
}

scal_status read_pieces(void *context, scal_string *piece) {
    struct pieces *pieces = context;
    size_t length = pieces->step < pieces->unread.length ? pieces->step : pieces->unread.length;
    pieces_end(pieces);
    pieces->block = resized(NULL, length);
    *piece = (scal_string){memcpy(pieces->block, pieces->unread.bytes, length), length};
    pieces->unread.bytes += length;
    pieces->unread.length -= length;
    return SCAL_OK;
}

struct outcome outcome_of(scal_resource *resource, scal_string text, size_t step,
                          const scal_json_options *options) {
    struct pieces pieces = {text, step != 0 ? step : SIZE_MAX, NULL};
    scal_allocator *allocator = scal_resource_allocator(resource);
    scal_json_document document;
    struct outcome outcome = {SCAL_OK, {NULL, 0}};
    if (step == 0) {
        (void)read_pieces(&pieces, &text);
        outcome.status = scal_json_decode(allocator, text.bytes, text.length, options, &document);
    } else {
        outcome.status =
            scal_json_read(allocator, &(scal_reader){read_pieces, &pieces}, options, &document);
    }
    pieces_end(&pieces);
    (void)collect(&outcome.text, "", 0);
    if (outcome.status == SCAL_OK) {
        outcome.status = scal_json_encode(document.value, resource, options,
                                          &(scal_writer){collect, &outcome.text});
    }
    if (outcome.status != SCAL_OK) {
        outcome.text.length = 0;
        (void)collect(&outcome.text, scal_error_message(), strlen(scal_error_message()));
    }
    scal_release(&document.held);
    return outcome;
}

bool outcomes_agree(const struct outcome *left, const struct outcome *right) {
    return left->status == right->status && left->text.length == right->text.length &&
           memcmp(left->text.bytes, right->text.bytes, left->text.length) == 0;
}

void outcome_free(struct outcome *outcome) { free(outcome->text.bytes); }
