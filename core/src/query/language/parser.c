/* Turns a text into a program, in one pass, with Lua's precedence.
 *
 *     assignment  = target {"," target} "=" expression {"," expression}
 *     aggregate   = name "(" [expression] ")"
 *     expression  = (unary expression | literal | path) {binary expression}
 *     path        = (name | name "(" arguments ")" | "$"name | "@" | "@key" | "(" expression ")")
 *                   {"." name | "[" expression "]"}
 */
#include "query/language/lexer.h"
#include "values/slot.h"

enum { UNARY_PRECEDENCE = 12, ANY_NUMBER = SCAL_QUERY_MAX_LENGTH };

const char *const opcode_names[OPCODE_COUNT] = {
    [OP_AND] = "and",
    [OP_OR] = "or",
    [OP_NEGATE] = "-",
    [OP_NOT] = "not",
    [OP_LENGTH] = "#",
    [OP_BIT_NOT] = "~",
    [OP_ABS] = "abs",
    [OP_FLOOR] = "floor",
    [OP_CEIL] = "ceil",
    [OP_SQRT] = "sqrt",
    [OP_LOWER] = "lower",
    [OP_TYPE] = "type",
    [OP_ADD] = "+",
    [OP_SUBTRACT] = "-",
    [OP_MULTIPLY] = "*",
    [OP_DIVIDE] = "/",
    [OP_FLOOR_DIVIDE] = "//",
    [OP_MODULO] = "%",
    [OP_POWER] = "^",
    [OP_BIT_AND] = "&",
    [OP_BIT_OR] = "|",
    [OP_BIT_XOR] = "~",
    [OP_SHIFT_LEFT] = "<<",
    [OP_SHIFT_RIGHT] = ">>",
    [OP_EQUAL] = "==",
    [OP_NOT_EQUAL] = "~=",
    [OP_LESS] = "<",
    [OP_LESS_OR_EQUAL] = "<=",
    [OP_GREATER] = ">",
    [OP_GREATER_OR_EQUAL] = ">=",
    [OP_MIN] = "min",
    [OP_MAX] = "max",
    [OP_CONCATENATE] = "..",
    [OP_STARTS_WITH] = "starts_with",
    [OP_CONTAINS] = "contains",
    [OP_DEFAULT] = "default",
    [OP_SUB] = "sub",
};

/* An operator takes the operand on its right from all that have no greater precedence, or from all
 * that have a lesser one if it groups to the right. */
static const struct binary {
    enum opcode opcode;
    unsigned precedence;
    bool groups_right;
} binaries[] = {
    {OP_OR, 1, false},
    {OP_AND, 2, false},
    {OP_EQUAL, 3, false},
    {OP_NOT_EQUAL, 3, false},
    {OP_LESS, 3, false},
    {OP_LESS_OR_EQUAL, 3, false},
    {OP_GREATER, 3, false},
    {OP_GREATER_OR_EQUAL, 3, false},
    {OP_BIT_OR, 4, false},
    {OP_BIT_XOR, 5, false},
    {OP_BIT_AND, 6, false},
    {OP_SHIFT_LEFT, 7, false},
    {OP_SHIFT_RIGHT, 7, false},
    {OP_CONCATENATE, 9, true},
    {OP_ADD, 10, false},
    {OP_SUBTRACT, 10, false},
    {OP_MULTIPLY, 11, false},
    {OP_DIVIDE, 11, false},
    {OP_FLOOR_DIVIDE, 11, false},
    {OP_MODULO, 11, false},
    {OP_POWER, 14, true},
};

static const struct function {
    enum opcode opcode;
    size_t least, most; /* arguments */
} functions[] = {
    {OP_ABS, 1, 1},          {OP_FLOOR, 1, 1},        {OP_CEIL, 1, 1},    {OP_SQRT, 1, 1},
    {OP_MIN, 1, ANY_NUMBER}, {OP_MAX, 1, ANY_NUMBER}, {OP_LOWER, 1, 1},   {OP_SUB, 2, 3},
    {OP_STARTS_WITH, 2, 2},  {OP_CONTAINS, 2, 2},     {OP_DEFAULT, 2, 2}, {OP_TYPE, 1, 1},
};

struct parser {
    struct lexer lexer;
    struct program *program;
    size_t nesting;
    size_t open_branches;
};

static scal_status parse_expression(struct parser *parser, unsigned precedence);

static struct step *last_step(const struct parser *parser) {
    return &parser->program->steps[parser->program->step_count - 1];
}

/* Adds a step whose value is that of the text from `from` to the latest token. Each step has a byte
 * of the text to itself, so there is always room. */
static struct step *emit(struct parser *parser, enum opcode opcode, size_t from) {
    struct program *program = parser->program;
    ASSERT(program->step_count < program->text.length);
    if (opcode != OP_AND && opcode != OP_OR) {
        program->result_count -= opcode == OP_JOIN ? 2 : opcode_arity(opcode);
        program->stack_depth = size_max(program->stack_depth, ++program->result_count);
    }
    program->steps[program->step_count++] = (struct step){
        .opcode = opcode, .from = (uint16_t)from, .to = (uint16_t)parser->lexer.previous_end};
    return last_step(parser);
}

static scal_status refuse_lexeme(const struct parser *parser, const char *wanted) {
    const struct lexer *lexer = &parser->lexer;
    size_t from = lexer->current.from;
    scal_string found = {lexer->text.bytes + from, lexer->current.to - from};
    if (lexer->current.type == LEXEME_END) {
        return BAD_TEXT(lexer, from, "expected %s, but the text ends", wanted);
    }
    bool compares = lexer_is_at(lexer, "=") && parser->program->grammar != GRAMMAR_ASSIGNMENT;
    return BAD_TEXT(lexer, from, "expected %s, not '%.*s'%s", wanted, quoted_length(found),
                    found.bytes, compares ? "; to compare, write '=='" : "");
}

/* `quoted` is one symbol between quotes. */
static scal_status expect(struct parser *parser, const char *quoted) {
    const char symbol[] = {quoted[1], '\0'};
    return lexer_is_at(&parser->lexer, symbol) ? lexer_advance(&parser->lexer)
                                               : refuse_lexeme(parser, quoted);
}

static bool name_is(scal_string name, const char *word) {
    return strings_equal(name, (scal_string){word, strlen(word)});
}

static NOINLINE scal_status find_function(const struct parser *parser, scal_string name,
                                          size_t from, const struct function **found) {
    for (*found = functions; *found != functions + COUNT_OF(functions); (*found)++) {
        if (name_is(name, opcode_names[(*found)->opcode])) {
            return SCAL_OK;
        }
    }
    if (name_is(name, "count") || name_is(name, "sum") || name_is(name, "mean")) {
        return BAD_TEXT(&parser->lexer, from, "'%.*s' can only be the whole of an aggregate",
                        quoted_length(name), name.bytes);
    }
    return BAD_TEXT(&parser->lexer, from, "there is no function '%.*s'", quoted_length(name),
                    name.bytes);
}

static scal_status parse_call(struct parser *parser, scal_string name, size_t from) {
    const struct function *function = NULL;
    size_t count = 0;
    TRY(find_function(parser, name, from, &function));
    do {
        TRY(lexer_advance(&parser->lexer));
        TRY(parse_expression(parser, 0));
        if (++count > 1 && function->most == ANY_NUMBER) {
            emit(parser, function->opcode, from);
        }
    } while (lexer_is_at(&parser->lexer, ","));
    TRY(expect(parser, "')'"));
    if (count < function->least || count > function->most) {
        return BAD_TEXT(&parser->lexer, from, "'%s' takes %zu%s argument%s, not %zu",
                        opcode_names[function->opcode], function->least,
                        function->most != function->least ? " or 3" : "",
                        function->most != 1 ? "s" : "", count);
    }
    if (function->most == ANY_NUMBER) {
        last_step(parser)->to = (uint16_t)parser->lexer.previous_end;
        return SCAL_OK;
    }
    if (count < function->most) {
        emit(parser, OP_CONSTANT, from);
    }
    emit(parser, function->opcode, from);
    return SCAL_OK;
}

/* The part of a path before its first '.' or '['. */
static scal_status parse_path_start(struct parser *parser) {
    struct lexer *lexer = &parser->lexer;
    struct lexeme first = lexer->current;
    if (lexer_is_at(lexer, "(")) {
        TRY(lexer_advance(lexer));
        TRY(parse_expression(parser, 0));
        return expect(parser, "')'");
    }
    enum opcode opcode = OP_FIELD;
    if (lexer_is_at(lexer, "@") || lexer_is_at(lexer, "@key")) {
        opcode = lexer_is_at(lexer, "@") ? OP_ELEMENT : OP_KEY;
    } else if (first.type == LEXEME_PARAMETER) {
        opcode = OP_PARAMETER;
    } else if (lexer_is_at(lexer, "null")) {
        opcode = OP_CONSTANT;
        first.value = scal_pointer(NULL);
    } else if (first.type != LEXEME_NAME || lexer_is_at(lexer, "and") || lexer_is_at(lexer, "or")) {
        return refuse_lexeme(parser, "a value");
    }
    TRY(lexer_advance(lexer));
    if (opcode == OP_FIELD && lexer_is_at(lexer, "(")) {
        return parse_call(parser, first.value.as.string, first.from);
    }
    emit(parser, opcode, first.from)->constant = first.value;
    return SCAL_OK;
}

/* Steps into the latest value by a constant string. Of the element itself, that is a field. */
static void emit_member(struct parser *parser, scal_value name, size_t from) {
    bool is_field = last_step(parser)->opcode == OP_ELEMENT;
    parser->program->step_count -= is_field;
    parser->program->result_count -= is_field;
    emit(parser, is_field ? OP_FIELD : OP_MEMBER, from)->constant = name;
}

static scal_status parse_path(struct parser *parser) {
    struct lexer *lexer = &parser->lexer;
    size_t from = lexer->current.from;
    TRY(parse_path_start(parser));
    while (lexer_is_at(lexer, ".") || lexer_is_at(lexer, "[")) {
        bool is_dotted = lexer_is_at(lexer, ".");
        TRY(lexer_advance(lexer));
        scal_value name = lexer->current.value;
        if (is_dotted) {
            TRY(lexer->current.type == LEXEME_NAME ? lexer_advance(lexer)
                                                   : refuse_lexeme(parser, "a name"));
            emit_member(parser, name, from);
            continue;
        }
        TRY(parse_expression(parser, 0));
        TRY(expect(parser, "']'"));
        name = last_step(parser)->constant;
        if (last_step(parser)->opcode == OP_CONSTANT && name.type == SCAL_VALUE_STRING) {
            parser->program->step_count--;
            parser->program->result_count--;
            emit_member(parser, name, from);
        } else {
            emit(parser, OP_INDEX, from);
        }
    }
    return SCAL_OK;
}

static NOINLINE bool is_at_literal(const struct lexer *lexer, scal_value *value) {
    *value = lexer->current.value;
    if (lexer_is_at(lexer, "true") || lexer_is_at(lexer, "false")) {
        *value = scal_boolean(lexer_is_at(lexer, "true"));
    } else if (lexer_is_at(lexer, "nil")) {
        *value = scal_nil();
    } else {
        return lexer->current.type == LEXEME_LITERAL;
    }
    return true;
}

static scal_status parse_operand(struct parser *parser) {
    struct lexer *lexer = &parser->lexer;
    size_t from = lexer->current.from;
    for (enum opcode unary = OP_NEGATE; unary <= OP_BIT_NOT; unary++) {
        if (lexer_is_at(lexer, opcode_names[unary])) {
            TRY(lexer_advance(lexer));
            TRY(parse_expression(parser, UNARY_PRECEDENCE));
            emit(parser, unary, from);
            return SCAL_OK;
        }
    }
    scal_value literal;
    if (!is_at_literal(lexer, &literal)) {
        return parse_path(parser);
    }
    TRY(lexer_advance(lexer));
    emit(parser, OP_CONSTANT, from)->constant = literal;
    return SCAL_OK;
}

static const struct binary *binary_at(const struct lexer *lexer) {
    for (size_t index = 0; index < COUNT_OF(binaries); index++) {
        if (lexer_is_at(lexer, opcode_names[binaries[index].opcode])) {
            return &binaries[index];
        }
    }
    return NULL;
}

static scal_status parse_right_side(struct parser *parser, const struct binary *binary,
                                    size_t from) {
    struct program *program = parser->program;
    struct step *branch = NULL;
    TRY(lexer_advance(&parser->lexer));
    if (binary->opcode == OP_AND || binary->opcode == OP_OR) {
        branch = emit(parser, binary->opcode, from);
        program->branch_depth = size_max(program->branch_depth, ++parser->open_branches);
    }
    TRY(parse_expression(parser, binary->precedence - binary->groups_right));
    if (branch != NULL) {
        branch->link = (uint16_t)program->step_count;
        parser->open_branches--;
    }
    emit(parser, branch != NULL ? OP_JOIN : binary->opcode, from);
    return SCAL_OK;
}

/* Reads on while the operators have a precedence greater than `precedence`. */
static scal_status parse_expression(struct parser *parser, unsigned precedence) {
    size_t from = parser->lexer.current.from;
    if (parser->nesting++ > SCAL_QUERY_MAX_NESTING) {
        return BAD_TEXT(&parser->lexer, from, "an expression nests at most %d levels",
                        SCAL_QUERY_MAX_NESTING);
    }
    TRY(parse_operand(parser));
    for (const struct binary *binary = binary_at(&parser->lexer);
         binary != NULL && binary->precedence > precedence; binary = binary_at(&parser->lexer)) {
        TRY(parse_right_side(parser, binary, from));
    }
    parser->nesting--;
    return SCAL_OK;
}

static scal_status parse_target(struct parser *parser) {
    struct program *program = parser->program;
    const struct step *first = &program->steps[program->step_count];
    size_t level = program->result_count;
    size_t from = parser->lexer.current.from;
    bool is_bracketed = lexer_is_at(&parser->lexer, "(");
    TRY(parse_operand(parser));
    /* A path of the element starts with its own first step, and each later step of it extends that.
     */
    struct step *target = last_step(parser);
    bool is_path = target == first || target->opcode == OP_MEMBER || target->opcode == OP_INDEX;
    if (is_bracketed || !is_path || first->from != from ||
        (first->opcode != OP_FIELD && first->opcode != OP_ELEMENT)) {
        return BAD_TEXT(&parser->lexer, from, "only a field or @ can be assigned to");
    }
    target->is_target = true;
    target->link = (uint16_t)level;
    program->result_count = level + opcode_arity(target->opcode);
    program->target_count++;
    return SCAL_OK;
}

static scal_status parse_assignment(struct parser *parser) {
    struct lexer *lexer = &parser->lexer;
    TRY(parse_target(parser));
    while (lexer_is_at(lexer, ",")) {
        TRY(lexer_advance(lexer));
        TRY(parse_target(parser));
    }
    TRY(expect(parser, "'='"));
    TRY(parse_expression(parser, 0));
    for (size_t count = 1; count < parser->program->target_count; count++) {
        TRY(lexer_is_at(lexer, ",") ? lexer_advance(lexer)
                                    : refuse_lexeme(parser, "',' and a value for each left side"));
        TRY(parse_expression(parser, 0));
    }
    return lexer_is_at(lexer, ",")
               ? BAD_TEXT(lexer, lexer->current.from,
                          "a value too many; to assign several, write 'a, b = 1, 2'")
               : SCAL_OK;
}

static scal_status parse_aggregate(struct parser *parser) {
    static const char *const names[] = {[AGGREGATE_COUNT] = "count",
                                        [AGGREGATE_SUM] = "sum",
                                        [AGGREGATE_MIN] = "min",
                                        [AGGREGATE_MAX] = "max",
                                        [AGGREGATE_MEAN] = "mean"};
    struct lexer *lexer = &parser->lexer;
    size_t index = 0;
    while (!lexer_is_at(lexer, names[index])) {
        if (++index == COUNT_OF(names)) {
            return refuse_lexeme(parser, "count, sum, min, max or mean");
        }
    }
    parser->program->aggregate = (enum aggregate)index;
    TRY(lexer_advance(lexer));
    TRY(expect(parser, "'('"));
    if (index == AGGREGATE_COUNT && lexer_is_at(lexer, ")")) {
        /* count() is count(true). */
        emit(parser, OP_CONSTANT, 0)->constant = scal_boolean(true);
    } else {
        TRY(parse_expression(parser, 0));
    }
    return expect(parser, "')'");
}

static scal_status parse(struct parser *parser) {
    enum grammar grammar = parser->program->grammar;
    TRY(lexer_advance(&parser->lexer));
    if (grammar == GRAMMAR_EXPRESSION) {
        TRY(parse_expression(parser, 0));
    } else {
        TRY(grammar == GRAMMAR_ASSIGNMENT ? parse_assignment(parser) : parse_aggregate(parser));
    }
    return parser->lexer.current.type == LEXEME_END
               ? SCAL_OK
               : refuse_lexeme(parser, grammar == GRAMMAR_AGGREGATE ? "the end" : "an operator");
}

scal_status program_compile(scal_resource *home, scal_string text, enum grammar grammar,
                            struct program **compiled) {
    if (text.length > SCAL_QUERY_MAX_LENGTH) {
        return FAIL(SCAL_BAD_ARGUMENT,
                    "an expression has at most %d bytes, not %zu; pass values through 'with'",
                    SCAL_QUERY_MAX_LENGTH, text.length);
    }
    /* After the steps come a copy of the text, and its strings. */
    size_t bytes = sizeof(struct program) + text.length * (sizeof(struct step) + 2) + 1;
    struct program *program = metadata_allocate(home, bytes);
    if (program == NULL) {
        return SCAL_NO_MEMORY;
    }
    char *copy = (char *)&program->steps[text.length];
    if (text.length != 0) {
        memcpy(copy, text.bytes, text.length);
    }
    *program = (struct program){.home = scal_resource_retain(home),
                                .references = 1,
                                .bytes = bytes,
                                .text = {copy, text.length},
                                .grammar = grammar};
    struct parser parser = {{.text = program->text, .strings = copy + text.length}, program, 0, 0};
    scal_status status = parse(&parser);
    if (status != SCAL_OK) {
        program_release(program);
        return status;
    }
    *compiled = program;
    return SCAL_OK;
}

scal_status program_refuse_parameter(const struct program *program, const struct step *step) {
    scal_string name = step->constant.as.string;
    return BAD_TEXT(&(struct lexer){.text = program->text}, step->from,
                    "'with' has no value for $%.*s", quoted_length(name), name.bytes);
}

void program_release(struct program *program) {
    if (--program->references == 0) {
        scal_resource *home = program->home;
        metadata_free(home, program, program->bytes);
        scal_resource_release(home);
    }
}
