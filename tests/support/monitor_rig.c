#include "support/monitor_rig.h"

#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <zlib.h>

#include "monitor/describe.h"
#include "monitor/language/expression.h"

enum { FRAME_LIMIT = 5000 };

static Session *session;
static Monitor *monitor;
static uint8_t *snapshot; /* kept, as under ASan fresh memory costs more than its checksum */
static char printed[1 << 16];
static size_t printed_length;

static void keep(void *context, const char *text)
{
    (void)context;
    size_t length = strnlen(text, sizeof printed - printed_length - 1);
    memcpy(printed + printed_length, text, length);
    printed[printed_length += length] = '\0';
}

Setup monitor_rig_setup(void)
{
    Setup setup = setup_default();
    setup.model = MACHINE_ST;
    setup.ram_size = 1024 * 1024;
    setup.tos = SETUP_BUILTIN_TOS;
    setup.fixed_date = setup.discard_saves = true;
    return setup;
}

Monitor *monitor_rig_start(Setup setup, const MonitorOptions *options)
{
    Error error;
    session = session_open(&setup, &error);
    ck_assert_msg(session, "%s", error.text);
    monitor = monitor_create(session, options ? options : &(MonitorOptions){ 0 }, &error);
    ck_assert_msg(monitor, "%s", error.text);
    if (!options || !options->prompt)
        monitor_set_output(monitor, (MonitorOutput){ keep, NULL });
    return monitor;
}

void monitor_rig_stop(void)
{
    Error error;
    free(snapshot);
    snapshot = NULL;
    monitor_destroy(monitor);
    ck_assert(session_close(session, &error));
}

const char *monitor_rig_do(const char *format, ...)
{
    char lines[4096], *rest;
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(lines, sizeof lines, format, arguments);
    va_end(arguments);
    printed[printed_length = 0] = '\0';
    for (const char *line = strtok_r(lines, "\n", &rest); line; line = strtok_r(NULL, "\n", &rest)) {
        Error error;
        ck_assert_msg(monitor_execute(monitor, line, &error), "%s: %s", line, error.text);
        for (int frame = 0; monitor_is_running(monitor); frame++) {
            if (frame == FRAME_LIMIT)
                ck_abort_msg("'%s' does not end", line);
            monitor_run_frame(monitor);
        }
    }
    return printed;
}

void monitor_rig_load(const char *lines)
{
    monitor_rig_do("run 3\nset sr $2700\nset sp %d", MONITOR_RIG_STACK);
    for (uint32_t address = MONITOR_RIG_CODE; *lines; lines += *lines == '\n') {
        if (*lines == '@') {
            char *end;
            address = MONITOR_RIG_CODE + (uint32_t)strtoul(lines + 2, &end, 16);
            lines = end;
        }
        int length = (int)strcspn(lines, "\n");
        monitor_rig_do("asm %u %.*s", address, length, lines);
        address += describe_disassemble(monitor, address).length;
        lines += length;
    }
    monitor_rig_do("set pc %d", MONITOR_RIG_CODE);
}

const char *monitor_rig_refusal(const char *line)
{
    static Error error;
    ck_assert_msg(!monitor_execute(monitor, line, &error), "'%s' was accepted", line);
    return error.text;
}

int64_t monitor_rig_value(const char *expression)
{
    int64_t value;
    Error error;
    ck_assert_msg(expression_value(monitor, expression, &value, &error), "%s: %s", expression, error.text);
    return value;
}

uint32_t monitor_rig_checksum(void)
{
    size_t size = machine_snapshot_size(machine_of(monitor));
    if (!snapshot)
        snapshot = malloc(size);
    machine_save_snapshot(machine_of(monitor), snapshot);
    return (uint32_t)crc32(0, snapshot, (unsigned)size);
}
