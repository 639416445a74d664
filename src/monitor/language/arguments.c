#include <ctype.h>
#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "monitor/language/command.h"
#include "monitor/language/expression.h"
#include "monitor/language/spelling.h"
#include "monitor/language/variables.h"

bool arguments_refuse(Arguments *arguments, const char *format, ...)
{
    char cause[512];
    va_list values;
    va_start(values, format);
    (void)vsnprintf(cause, sizeof cause, format, values);
    va_end(values);
    const Command *command = arguments->command;
    return error_set(arguments->error, "%s%s usage: %s%s%s", cause,
                     cause[strlen(cause) - 1] == '?' ? "" : ";", command->name, *command->usage ? " " : "",
                     command->usage);
}

bool arguments_are_left(Arguments *arguments)
{
    arguments->rest += strspn(arguments->rest, " \t,");
    return *arguments->rest && *arguments->rest != '#';
}

bool arguments_end(Arguments *arguments)
{
    return !arguments_are_left(arguments) ||
           arguments_refuse(arguments, "'%s' is not expected", arguments->rest);
}

static bool comes_next(Arguments *arguments, const char *word)
{
    size_t length = strlen(word);
    return arguments_are_left(arguments) && strncasecmp(arguments->rest, word, length) == 0 &&
           strchr(" \t,(", arguments->rest[length]);
}

bool arguments_keyword(Arguments *arguments, const char *word)
{
    if (!comes_next(arguments, word))
        return false;
    arguments->rest += strlen(word);
    return true;
}

/* A name that is not known may be one of the usage's own words, mistyped. */
static bool suggest_keyword(Arguments *arguments)
{
    static const char small_letters[] = "abcdefghijklmnopqrstuvwxyz";
    char typed[32], usage[128], *rest;
    (void)snprintf(typed, sizeof typed, "%.*s", (int)strcspn(arguments->rest, " \t"), arguments->rest);
    (void)snprintf(usage, sizeof usage, "%s", arguments->command->usage);
    Spelling spelling = { .typed = typed };
    for (char *word = strtok_r(usage, " []|", &rest); word; word = strtok_r(NULL, " []|", &rest))
        if (word[1] && strspn(word, small_letters) == strlen(word) && strcasecmp(word, typed) != 0)
            spelling_offer(&spelling, word);
    return spelling.best &&
           arguments_refuse(arguments, "'%s' is not expected; did you mean '%s'?", typed, spelling.best);
}

bool arguments_number(Arguments *arguments, const char *name, int64_t lowest, int64_t highest, int64_t *value)
{
    if (!arguments_are_left(arguments))
        return arguments_refuse(arguments, "%s is missing", name);
    Expression expression = { .text = arguments->rest, .in_list = true };
    if (!expression_evaluate(arguments->monitor, &expression, arguments->error))
        return expression.has_unknown_name && suggest_keyword(arguments);
    arguments->rest = expression.end;
    *value = expression.value;
    return (*value >= lowest && *value <= highest) ||
           error_set(arguments->error, "%s must be from %" PRId64 " to %" PRId64 ", not %" PRId64, name,
                     lowest, highest, *value);
}

bool arguments_optional(Arguments *arguments, const char *name, int64_t lowest, int64_t highest,
                        int64_t *value)
{
    return !arguments_are_left(arguments) || comes_next(arguments, "if") ||
           arguments_number(arguments, name, lowest, highest, value);
}

/* Programs have labels such as `frame` and `text`, and `watch frame` must not quietly watch address 26. */
static bool is_unambiguous(Arguments *arguments)
{
    char name[32];
    if (!arguments_are_left(arguments))
        return true;
    (void)snprintf(name, sizeof name, "%.*s", (int)strcspn(arguments->rest, " \t,+-"), arguments->rest);
    int64_t value;
    if (variables_find_register(name) >= 0 || !variables_find(arguments->monitor, name, &value))
        return true;
    const SymbolFile *file;
    const Symbol *symbol = symbols_find(&arguments->monitor->symbols, name, &file);
    return !symbol || strcmp(symbol->name, name) != 0 || symbol_address(file, symbol) == value ||
           error_set(arguments->error,
                     "'%s' has two meanings: write @%s for the symbol, or (%s) for the monitor's", name, name,
                     name);
}

bool arguments_address(Arguments *arguments, uint32_t *address)
{
    int64_t value = 0;
    if (!is_unambiguous(arguments) || !arguments_number(arguments, "ADDR", INT32_MIN, UINT32_MAX, &value))
        return false;
    *address = value & CPU_ADDRESS_MASK;
    return true;
}

bool arguments_code_address(Arguments *arguments, uint32_t *address)
{
    return arguments_address(arguments, address) &&
           (*address % 2 == 0 ||
            error_set(arguments->error, "$%06x is odd, so no instruction starts there", *address));
}

size_t arguments_length_to_comment(const Arguments *arguments)
{
    const char *text = arguments->rest;
    size_t length = 0;
    for (size_t i = 0; text[i]; i++) {
        if (i > length && text[i] == '#' && strchr(" \t", text[i + 1]))
            break;
        if (!isspace((unsigned char)text[i]))
            length = i + 1;
    }
    return length;
}

char arguments_unescape(const char **text)
{
    static const char letters[] = "nrtbe\\\"", meanings[] = "\n\r\t\b\033\\\"";
    const char *letter = **text == '\\' && (*text)[1] ? strchr(letters, (*text)[1]) : NULL;
    *text += letter ? 2 : 1;
    return letter ? meanings[letter - letters] : (*text)[-1];
}

bool arguments_text(Arguments *arguments, const char *name, char *text, size_t size)
{
    if (!arguments_are_left(arguments))
        return arguments_refuse(arguments, "%s is missing", name);
    const char *at = arguments->rest;
    bool quoted = *at == '"';
    size_t length = 0;
    for (at += quoted; *at && (quoted ? *at != '"' : !isspace((unsigned char)*at));) {
        if (length + 1 == size)
            return error_set(arguments->error, "%s is longer than %zu bytes", name, size - 1);
        text[length++] = quoted ? arguments_unescape(&at) : *at++;
    }
    if (quoted && !*at)
        return error_set(arguments->error, "%s lacks its closing quote", name);
    text[length] = '\0';
    arguments->rest = at + quoted;
    return true;
}

/* No shell stands before the monitor to do this. */
static bool expand_home(const char *given, char path[FILE_PATH_SIZE], Error *error)
{
    const char *home = getenv("HOME");
    if (home && strncmp(given, "~/", 2) == 0)
        return file_join(home, given + 2, path, error);
    memcpy(path, given, strlen(given) + 1);
    return true;
}

bool arguments_path(Arguments *arguments, char path[FILE_PATH_SIZE])
{
    char given[FILE_PATH_SIZE];
    if (!arguments_text(arguments, "FILE", given, sizeof given))
        return false;
    return expand_home(given, path, arguments->error);
}

bool arguments_last_path(Arguments *arguments, char path[FILE_PATH_SIZE])
{
    if (!arguments_are_left(arguments) || *arguments->rest == '"')
        return arguments_path(arguments, path) && arguments_end(arguments);
    size_t length = arguments_length_to_comment(arguments);
    char given[FILE_PATH_SIZE];
    if (snprintf(given, sizeof given, "%.*s", (int)length, arguments->rest) >= FILE_PATH_SIZE)
        return error_set(arguments->error, "FILE is longer than %d bytes", FILE_PATH_SIZE - 1);
    arguments->rest = "";
    return expand_home(given, path, arguments->error);
}
