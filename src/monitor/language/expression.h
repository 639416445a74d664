/* Expressions: C's operators on 64-bit numbers, with the machine's registers, memory and symbols. Evaluating
   one changes nothing. */
#ifndef MONITOR_EXPRESSION_H
#define MONITOR_EXPRESSION_H

#include "monitor/monitor.h"

typedef struct {
    const char *text;
    /* Among other arguments, where "10 -5" is two. */
    bool in_list;
    /* Only check the form and the names: dividing by zero is no error, nor is a symbol that has no place yet.
     */
    bool check_only;
    bool ends_at_comparison;
    /* In an instruction, a register does not stand for its value, and * is the address `here`. */
    bool for_assembler;
    uint32_t here;

    /* The results. */
    int64_t value;
    const char *end;
    bool has_unknown_name;
    bool moves_with_program; /* it uses a symbol that is placed when its program starts */
    bool unplaced;           /* and that has yet to happen */
} Expression;

/* Takes as much of the text as makes an expression. */
bool expression_evaluate(const Monitor *monitor, Expression *expression, Error *error);
/* Fails if more than a comment follows what was evaluated. */
bool expression_is_whole(const Expression *expression, Error *error);
/* Both of those. */
bool expression_value(const Monitor *monitor, const char *text, int64_t *value, Error *error);

/* Takes ".b", ".w" or ".l" and returns its bytes; or returns 0. */
unsigned expression_take_size(const char **text);

extern const char expression_help[];

#endif
