/* The table of commands, and help. */
#include "monitor/language/command.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

#include "monitor/language/expression.h"
#include "monitor/language/spelling.h"
#include "monitor/language/variables.h"

enum { NAME_SIZE = 48, USAGE_COLUMN = 38 };

static const CommandGroup help_commands;

static const CommandGroup *const groups[] = {
    &show_commands,    &change_commands,   &run_commands,       &stop_commands,     &travel_commands,
    &who_commands,     &trace_commands,    &stopwatch_commands, &profiler_commands, &beam_commands,
    &chip_commands,    &bitplane_commands, &call_commands,      &symbol_commands,   &input_commands,
    &session_commands, &help_commands,
};

const Command *command_at(size_t index)
{
    for (size_t i = 0; i < COUNT_OF(groups); index -= groups[i++]->count)
        if (index < groups[i]->count)
            return &groups[i]->commands[index];
    return NULL;
}

/* Returns what follows it. */
static const char *take_name(const char *line, char name[NAME_SIZE])
{
    line += strspn(line, " \t");
    size_t length = 0;
    while (isalnum((unsigned char)line[length]))
        length++;
    if (length == 0)
        length = *line == '?' ? 1 : strcspn(line, " \t");
    (void)snprintf(name, NAME_SIZE, "%.*s", (int)length, line);
    return line + length;
}

const Command *command_find(const char *line)
{
    char name[NAME_SIZE];
    take_name(line, name);
    const Command *command;
    for (size_t i = 0; (command = command_at(i)) != NULL; i++)
        if (strcasecmp(name, command->name) == 0 ||
            (command->short_name && strcasecmp(name, command->short_name) == 0))
            break;
    return command;
}

static bool refuse_name(const char *name, Error *error)
{
    /* As other debuggers have them. */
    static const char *const habits[][2] = { { "exit", "quit" }, { "go", "continue" }, { "g", "continue" },
                                             { "info", "regs" }, { "x", "mem" },       { "stepi", "step" },
                                             { "si", "step" },   { "ni", "next" } };
    if (variables_find_register(name) >= 0)
        return error_set(error, "%s is a register: 'print %s' shows it, and 'set %s VALUE' changes it", name,
                         name, name);
    Spelling spelling = { .typed = name };
    for (size_t i = 0; i < COUNT_OF(habits); i++)
        if (strcasecmp(name, habits[i][0]) == 0)
            spelling.best = habits[i][1];
    for (size_t i = 0; command_at(i); i++)
        spelling_offer(&spelling, command_at(i)->name);
    return spelling_refuse(&spelling, "command", "'help' lists them", error);
}

bool monitor_execute(Monitor *monitor, const char *line, Error *error)
{
    char name[NAME_SIZE];
    Arguments arguments = { monitor, command_find(line), take_name(line, name), 0, error };
    monitor->assertion_failed = false;
    if (strchr("#;", name[0]))
        return true;
    if (!arguments.command)
        return refuse_name(name, error);
    if (arguments.command->flags & COMMAND_SIZED)
        arguments.size = expression_take_size(&arguments.rest);
    if (*arguments.rest == '.')
        return arguments_refuse(&arguments, "%s",
                                arguments.command->flags & COMMAND_SIZED ? "the size must be .b, .w or .l"
                                                                         : "it takes no size");
    return arguments.command->run(monitor, &arguments);
}

/* ---- Help ---- */

static void print_summary(Monitor *monitor, const Command *command)
{
    char usage[128];
    int length = snprintf(usage, sizeof usage, "%s%s %s", command->name,
                          command->flags & COMMAND_SIZED ? "[.b|.w|.l]" : "", command->usage);
    if (length > USAGE_COLUMN)
        monitor_print(monitor, "  %s\n", usage);
    monitor_print(monitor, "  %-*s %s\n", USAGE_COLUMN, length > USAGE_COLUMN ? "" : usage, command->summary);
}

static void list_commands(Monitor *monitor)
{
    for (size_t i = 0; i < COUNT_OF(groups); i++) {
        if (groups[i]->title)
            monitor_print(monitor, "%s\n", groups[i]->title);
        for (size_t j = 0; j < groups[i]->count; j++)
            print_summary(monitor, &groups[i]->commands[j]);
    }
}

static bool help(Monitor *monitor, Arguments *arguments)
{
    if (!arguments_are_left(arguments)) {
        list_commands(monitor);
        return true;
    }
    if (arguments_keyword(arguments, "expressions")) {
        monitor_print(monitor, "%s", expression_help);
        return true;
    }
    const Command *command = command_find(arguments->rest);
    if (!command)
        return refuse_name(arguments->rest, arguments->error);
    print_summary(monitor, command);
    if (command->short_name)
        monitor_print(monitor, "For short: %s\n", command->short_name);
    if (command->details)
        monitor_print(monitor, "%s\n", command->details);
    return true;
}

static const Command commands[] = {
    { "help", "?", "[COMMAND|expressions]", "this list, or more on one thing", help, 0, NULL },
};

static const CommandGroup help_commands = { NULL, commands, COUNT_OF(commands) };
