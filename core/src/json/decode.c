#include "json/decode.h"

#include "containers/building/text.h"
#include "json/keep.h"
#include "json/parser.h"
#include "json/splitter.h"

static scal_status finish(struct assembler *assembler, scal_status status,
                          scal_json_document *document) {
    if (status != SCAL_OK) {
        assembler_abandon(assembler);
        return status;
    }
    document->held = assembler_finish(assembler);
    document->value = scal_nested(&document->held);
    return SCAL_OK;
}

static scal_status decode_container(struct lexer *lexer, scal_allocator *allocator,
                                    scal_json_document *document) {
    struct assembler assembler;
    TRY(assembler_start(&assembler, allocator));
    return finish(&assembler, parse_value(lexer, &assembler), document);
}

static scal_status decode_string(struct lexer *lexer, scal_allocator *allocator,
                                 scal_json_document *document) {
    scal_string string;
    struct view view;
    lexer->next++;
    TRY(lexer_string(lexer, &string));
    TRY(scal_create(allocator, SCAL_STRING, scal_bytes(string.bytes, string.length), NULL,
                    &document->held));
    TRY(view_open(&document->held, &view));
    document->value = scal_bytes(view_text(&view).bytes, view.size);
    return SCAL_OK;
}

static scal_status decode_scalar(struct lexer *lexer, scal_json_document *document) {
    struct slot slot;
    TRY(lexer_scalar(lexer, &slot));
    slot_read(&slot, &document->value);
    return SCAL_OK;
}

scal_status decode_document(struct lexer *lexer, scal_allocator *allocator,
                            scal_json_document *document) {
    const int byte = lexer_skip(lexer);
    scal_status status = SCAL_OK;
    document_clear(document);
    if (byte == '{' || byte == '[') {
        status = decode_container(lexer, allocator, document);
    } else if (byte == '"') {
        status = decode_string(lexer, allocator, document);
    } else if (byte != END_OF_TEXT) {
        status = decode_scalar(lexer, document);
    }
    status = status == SCAL_OK ? parse_end(lexer) : status;
    if (status != SCAL_OK) {
        scal_release(&document->held);
        document_clear(document);
    }
    return status;
}

static scal_status decode_whole(struct source *source, scal_allocator *allocator,
                                scal_json_document *document) {
    struct lexer lexer;
    lexer_start(&lexer, source, allocator->outer);
    scal_status status = decode_document(&lexer, allocator, document);
    if (status == SCAL_OK && document->value.type == SCAL_VALUE_NIL) {
        status = lexer_fail(&lexer, SCAL_MALFORMED, 0, "the text is empty: it has no value");
    }
    lexer_end(&lexer);
    return status;
}

static scal_status parse_lines(struct splitter *splitter, struct lexer *lexer,
                               struct assembler *assembler) {
    TRY(assembler_open_list(assembler));
    for (;; splitter_pass(splitter)) {
        TRY(splitter_read(splitter, SIZE_MAX));
        if (splitter->state == LINES_ARE_OVER) {
            return assembler_close(assembler);
        }
        lexer_start_line(lexer, splitter->line, splitter->number);
        TRY(lexer_skip(lexer) != END_OF_TEXT ? parse_value(lexer, assembler) : SCAL_OK);
        TRY(parse_end(lexer));
    }
}

static NOINLINE scal_status decode_lines(struct source *source, scal_allocator *allocator,
                                         scal_json_document *document) {
    struct splitter splitter;
    struct lexer lexer;
    struct assembler assembler;
    TRY(assembler_start(&assembler, allocator));
    splitter_start(&splitter, source, allocator->outer);
    lexer_start(&lexer, source, allocator->outer);
    scal_status status = finish(&assembler, parse_lines(&splitter, &lexer, &assembler), document);
    lexer_end(&lexer);
    splitter_end(&splitter);
    return status;
}

static scal_status decode(scal_allocator *allocator, scal_string text, const scal_reader *reader,
                          const scal_json_options *options, scal_json_document *document) {
    struct source source;
    document_clear(document);
    TRY(allocator_check(allocator));
    source_start(&source, text, reader, options != NULL && options->relaxed);
    return options != NULL && options->lines ? decode_lines(&source, allocator, document)
                                             : decode_whole(&source, allocator, document);
}

scal_status scal_json_decode(scal_allocator *allocator, const char *text, size_t length,
                             const scal_json_options *options, scal_json_document *document) {
    return decode(allocator, (scal_string){text, length}, NULL, options, document);
}

scal_status scal_json_read(scal_allocator *allocator, const scal_reader *reader,
                           const scal_json_options *options, scal_json_document *document) {
    scal_status status =
        decode(allocator_keep(allocator), (scal_string){NULL, 0}, reader, options, document);
    allocator_let_go(allocator);
    return status;
}
