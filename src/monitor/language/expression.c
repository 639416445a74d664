#include "monitor/language/expression.h"

#include <ctype.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "monitor/language/spelling.h"
#include "monitor/language/variables.h"
#include "monitor/parts.h"
#include "monitor/symbols/names.h"

const char expression_help[] =
    "Numbers     42  $2a  0x2a  %101010  'A'\n"
    "Operators   C's, ?: included\n"
    "Registers   d0-d7 a0-a7 sp pc sr ccr usp ssp; d0.w and d0.b are their low parts\n"
    "            unsigned, but signed in tests such as d0 < 0 and d0.w == -1, as memory is\n"
    "Memory      [ADDR].b  [ADDR].w  [ADDR].l; a word if no size is given\n"
    "Time        frame, line and cycle of the beam; clock, the cycles since power-on\n"
    "Stopwatch   stopwatch stopwatch_min stopwatch_max stopwatch_count\n"
    "Program     basepage text data bss\n"
    "Addresses   symbols, system variables and hardware registers, such as v_bas_ad and sync_mode;\n"
    "            @line is the symbol where a name above would hide it\n";

enum { DEEPEST = 64, NAME_SIZE = 256 };

typedef struct {
    const Monitor *monitor;
    Expression *expression;
    const char *at;
    int depth, brackets;
    unsigned width; /* in bytes, if the value just parsed is a register or memory as it stands; else 0 */
    bool unused;    /* in the branch of &&, || or ?: that is not taken */
    bool failed;
    Error *error;
} Parser;

static int64_t parse_conditional(Parser *parser);

static int64_t fail(Parser *parser, const char *expected)
{
    if (!parser->failed && *parser->at)
        error_set(parser->error, "expected %s at '%s'", expected, parser->at);
    else if (!parser->failed)
        error_set(parser->error, "expected %s after '%s'", expected, parser->expression->text);
    parser->failed = true;
    return 0;
}

static const char *past_spaces(const char *text)
{
    return text + strspn(text, " \t");
}

static bool take(Parser *parser, char character)
{
    if (*past_spaces(parser->at) != character)
        return false;
    parser->at = past_spaces(parser->at) + 1;
    return true;
}

static bool is_name_character(char character)
{
    return isalnum((unsigned char)character) || character == '_' || character == '.';
}

unsigned expression_take_size(const char **text)
{
    const char *at = *text;
    const char *letter = at[0] == '.' && at[1] ? strchr("bwl", tolower((unsigned char)at[1])) : NULL;
    if (!letter || is_name_character(at[2]))
        return 0;
    *text += 2;
    return *letter == 'b' ? 1 : *letter == 'w' ? 2 : 4;
}

static int64_t parse_number(Parser *parser)
{
    const char *digits = parser->at;
    int base = 10;
    if (*digits == '$' || *digits == '%') {
        base = *digits++ == '$' ? 16 : 2;
    } else if (digits[0] == '0' && tolower((unsigned char)digits[1]) == 'x') {
        base = 16;
        digits += 2;
    }
    char *end;
    errno = 0;
    uint64_t value = strtoull(digits, &end, base);
    if (!isxdigit((unsigned char)*digits) || end == digits || isalnum((unsigned char)*end) || errno)
        return fail(parser, base == 10 ? "a decimal number (hex starts with $)" : "a number");
    parser->at = end;
    return (int64_t)value;
}

static int64_t parse_characters(Parser *parser)
{
    const char *end = strchr(parser->at, '\'');
    if (!end || end == parser->at || end - parser->at > 4)
        return fail(parser, "one to four characters and a closing quote");
    int64_t value = 0;
    while (parser->at < end)
        value = value << 8 | (uint8_t)*parser->at++;
    parser->at++;
    return value;
}

static void offer(void *spelling, const char *name)
{
    spelling_offer(spelling, name);
}

static int64_t symbol_value(Parser *parser, const SymbolFile *file, const Symbol *symbol)
{
    Expression *expression = parser->expression;
    if (file->follows_program && !symbol->is_constant) {
        expression->moves_with_program = true;
        expression->unplaced |= !file->placed;
        if (!file->placed && !expression->check_only && !parser->failed)
            parser->failed =
                !error_set(parser->error, "'%s' has no address until its program starts; try 'catch program'",
                           symbol->name);
    }
    return symbol_address(file, symbol);
}

static bool look_up(Parser *parser, const char *name, bool symbol_only, int64_t *value)
{
    if (!symbol_only && variables_find(parser->monitor, name, value))
        return true;
    const SymbolFile *file;
    const Symbol *symbol = symbols_find(&parser->monitor->symbols, name, &file);
    const KnownAddress *known = symbol ? NULL : known_address_named(name);
    *value = symbol ? symbol_value(parser, file, symbol) : known ? known->address : 0;
    return symbol || known;
}

static int64_t note_register(Parser *parser, const char *name, int64_t value, unsigned size)
{
    bool is_register = variables_find_register(name) >= 0;
    parser->width = size ? size : is_register ? 4 : 0;
    if (is_register && parser->expression->for_assembler && strcasecmp(name, "pc") != 0 && !parser->failed)
        parser->failed = !error_set(parser->error, "the register %s cannot stand there", name);
    return value;
}

static int64_t parse_name(Parser *parser, bool symbol_only)
{
    char name[NAME_SIZE];
    size_t length = 0;
    while (is_name_character(*parser->at) && length < NAME_SIZE - 1)
        name[length++] = *parser->at++;
    name[length] = '\0';
    int64_t value;
    if (look_up(parser, name, symbol_only, &value))
        return note_register(parser, symbol_only ? "" : name, value, 0);

    const char *suffix = name + (length > 2 ? length - 2 : length);
    unsigned size = expression_take_size(&suffix);
    if (size)
        name[length - 2] = '\0';
    if (size && look_up(parser, name, symbol_only, &value))
        return note_register(parser, symbol_only ? "" : name, value & (((int64_t)1 << 8 * size) - 1), size);

    if (!parser->failed) {
        Spelling spelling = { .typed = name };
        variables_visit(parser->monitor, offer, &spelling);
        parser->expression->has_unknown_name = true;
        bool looks_like_hex = length && strspn(name, "0123456789abcdefABCDEF") == length;
        spelling_refuse(&spelling, "name", looks_like_hex ? "hex starts with $" : "see 'help expressions'",
                        parser->error);
    }
    parser->failed = true;
    return 0;
}

static int64_t parse_bracketed(Parser *parser, char closing, const char *expected)
{
    parser->brackets++;
    int64_t value = parse_conditional(parser);
    parser->brackets--;
    return take(parser, closing) ? value : fail(parser, expected);
}

static int64_t parse_operand(Parser *parser);

static int64_t parse_unary(Parser *parser)
{
    if (parser->failed || parser->depth == DEEPEST)
        return fail(parser, "less nesting");
    parser->depth++;
    bool has_operator = strchr("-~!", *past_spaces(parser->at));
    parser->width = 0;
    int64_t value = parse_operand(parser);
    parser->width = has_operator ? 0 : parser->width;
    parser->depth--;
    return value;
}

static int64_t parse_operand(Parser *parser)
{
    if (take(parser, '-'))
        return (int64_t)(0 - (uint64_t)parse_unary(parser));
    if (take(parser, '+'))
        return parse_unary(parser);
    if (take(parser, '~'))
        return ~parse_unary(parser);
    if (take(parser, '!'))
        return !parse_unary(parser);
    if (take(parser, '('))
        return parse_bracketed(parser, ')', "')'");
    if (take(parser, '[')) {
        uint32_t address = (uint32_t)parse_bracketed(parser, ']', "']'");
        unsigned size = expression_take_size(&parser->at);
        parser->width = size ? size : 2;
        return monitor_peek(parser->monitor, address, parser->width);
    }
    if (parser->expression->for_assembler && take(parser, '*'))
        return parser->expression->here;
    if (take(parser, '\''))
        return parse_characters(parser);
    if (take(parser, '@'))
        return parse_name(parser, true);
    parser->at = past_spaces(parser->at);
    if (isdigit((unsigned char)*parser->at) || *parser->at == '$' || *parser->at == '%')
        return parse_number(parser);
    if (*parser->at == '*')
        return fail(parser, "a value (memory is [ADDR])");
    return is_name_character(*parser->at) ? parse_name(parser, false) : fail(parser, "a value");
}

/* ---- Binary operators ---- */

typedef enum {
    EITHER,
    BOTH,
    SHIFT_LEFT,
    SHIFT_RIGHT,
    EQUAL,
    UNEQUAL,
    AT_MOST,
    AT_LEAST,
    LESS,
    GREATER,
    BIT_OR,
    BIT_XOR,
    BIT_AND,
    PLUS,
    MINUS,
    TIMES,
    QUOTIENT,
    REMAINDER,
    NO_OPERATOR,
} Operator;

/* The longer come first, so that "<<" is not read as "<". */
static const struct {
    const char *text;
    int precedence;
} operators[NO_OPERATOR] = {
    { "||", 1 }, { "&&", 2 }, { "<<", 8 }, { ">>", 8 }, { "==", 6 }, { "!=", 6 },
    { "<=", 7 }, { ">=", 7 }, { "<", 7 },  { ">", 7 },  { "|", 3 },  { "^", 4 },
    { "&", 5 },  { "+", 9 },  { "-", 9 },  { "*", 10 }, { "/", 10 }, { "%", 10 },
};

static Operator next_operator(const Parser *parser)
{
    const char *at = past_spaces(parser->at);
    bool starts_next_argument = at != parser->at && (*at == '-' || *at == '%') && at[1] != ' ';
    if (parser->expression->in_list && parser->brackets == 0 && starts_next_argument)
        return NO_OPERATOR;
    Operator which = 0;
    while (which < NO_OPERATOR && strncmp(at, operators[which].text, strlen(operators[which].text)) != 0)
        which++;
    return which;
}

/* Registers and memory read as unsigned, but `d0.w == -1` and `d0 < 0` are not meant to be always false.
   `against_zero` is for such a test of the sign. */
static int64_t with_sign(int64_t value, unsigned width, int64_t other, bool against_zero)
{
    if (!width || other > 0 || (other == 0 && !against_zero))
        return value;
    int64_t sign = (int64_t)1 << (8 * width - 1);
    return (value ^ sign) - sign;
}

/* A long is the same however it is written: -1 == $ffffffff. */
static bool are_equal(int64_t a, int64_t b)
{
    bool both_32_bit = a >= INT32_MIN && a <= UINT32_MAX && b >= INT32_MIN && b <= UINT32_MAX;
    return both_32_bit ? (uint32_t)a == (uint32_t)b : a == b;
}

static int64_t divide(Parser *parser, Operator which, int64_t a, int64_t b)
{
    if (b == 0 && !parser->unused && !parser->expression->check_only && !parser->failed)
        parser->failed = !error_set(parser->error, "division by zero");
    if (b == 0 || b == -1)
        return which == QUOTIENT ? (int64_t)((uint64_t)a * (uint64_t)b) : 0;
    return which == QUOTIENT ? a / b : a % b;
}

static int64_t apply(Parser *parser, Operator which, int64_t a, int64_t b)
{
    switch (which) {
    case EITHER: return a || b;
    case BOTH: return a && b;
    case SHIFT_LEFT: return (uint64_t)b < 64 ? (int64_t)((uint64_t)a << b) : 0;
    case SHIFT_RIGHT: return a >> ((uint64_t)b < 64 ? b : 63);
    case EQUAL: return are_equal(a, b);
    case UNEQUAL: return !are_equal(a, b);
    case AT_MOST: return a <= b;
    case AT_LEAST: return a >= b;
    case LESS: return a < b;
    case GREATER: return a > b;
    case BIT_OR: return a | b;
    case BIT_XOR: return a ^ b;
    case BIT_AND: return a & b;
    case PLUS: return (int64_t)((uint64_t)a + (uint64_t)b);
    case MINUS: return (int64_t)((uint64_t)a - (uint64_t)b);
    case TIMES: return (int64_t)((uint64_t)a * (uint64_t)b);
    default: return divide(parser, which, a, b);
    }
}

static int64_t parse_binary(Parser *parser, int lowest_precedence)
{
    int64_t value = parse_unary(parser);
    for (Operator which; !parser->failed && (which = next_operator(parser)) != NO_OPERATOR &&
                         operators[which].precedence >= lowest_precedence;) {
        parser->at = past_spaces(parser->at) + strlen(operators[which].text);
        bool was_unused = parser->unused;
        unsigned left_width = parser->width;
        parser->unused |= (which == EITHER && value) || (which == BOTH && !value);
        int64_t right = parse_binary(parser, operators[which].precedence + 1);
        parser->unused = was_unused;
        if (which >= EQUAL && which <= GREATER) {
            int64_t left = value;
            value = with_sign(left, left_width, right, which == LESS || which == AT_LEAST);
            right = with_sign(right, parser->width, left, which == GREATER || which == AT_MOST);
        }
        value = apply(parser, which, value, right);
        parser->width = 0;
    }
    return value;
}

static int64_t parse_conditional(Parser *parser)
{
    int64_t condition = parse_binary(parser, 0);
    if (parser->failed || !take(parser, '?'))
        return condition;
    bool was_unused = parser->unused;
    parser->depth++;
    parser->unused = was_unused || !condition;
    int64_t if_true = parse_bracketed(parser, ':', "':'");
    parser->unused = was_unused || condition;
    int64_t if_false = parse_conditional(parser);
    parser->unused = was_unused;
    parser->depth--;
    parser->width = 0;
    return condition ? if_true : if_false;
}

bool expression_evaluate(const Monitor *monitor, Expression *expression, Error *error)
{
    Parser parser = { .monitor = monitor, .expression = expression, .at = expression->text, .error = error };
    expression->value = expression->ends_at_comparison ? parse_binary(&parser, operators[LESS].precedence + 1)
                                                       : parse_conditional(&parser);
    expression->end = parser.at;
    return !parser.failed;
}

bool expression_is_whole(const Expression *expression, Error *error)
{
    const char *rest = past_spaces(expression->end);
    return !*rest || *rest == '#' ||
           error_set(error, "expected an operator at '%s'%s", rest,
                     *rest == '=' ? "; to compare, use ==" : "");
}

bool expression_value(const Monitor *monitor, const char *text, int64_t *value, Error *error)
{
    Expression expression = { .text = text };
    bool sound = expression_evaluate(monitor, &expression, error) && expression_is_whole(&expression, error);
    *value = expression.value;
    return sound;
}
