#include <strings.h>

#include "monitor/language/command.h"
#include "monitor/language/spelling.h"
#include "monitor/views/chips.h"

static void print_chip(Monitor *monitor, Chip chip)
{
    ChipReport report;
    chip_report(machine_of(monitor), chip, &report);
    monitor_print(monitor, "%s\n", chip_title(chip));
    for (int i = 0; i < report.count; i++)
        monitor_print(monitor, "  %-13s %s\n", report.rows[i].label, report.rows[i].text);
}

static bool take_chip(Arguments *arguments, unsigned *chosen)
{
    char name[32];
    if (!arguments_text(arguments, "CHIP", name, sizeof name))
        return false;
    Spelling spelling = { .typed = name };
    for (Chip chip = 0; chip < CHIP_COUNT; chip++) {
        spelling_offer(&spelling, chip_name(chip));
        if (strcasecmp(name, chip_name(chip)) != 0 && strcasecmp(name, chip_title(chip)) != 0)
            continue;
        *chosen |= 1U << chip;
        return chip_is_fitted(machine_of(arguments->monitor), chip) ||
               error_set(arguments->error, "this model has no %s",
                         chip == CHIP_BLITTER ? "blitter" : chip_title(chip));
    }
    return spelling_refuse(&spelling, "chip", "'help chip' lists them", arguments->error);
}

static bool show_chips(Monitor *monitor, Arguments *arguments)
{
    unsigned chosen = 0;
    while (arguments_are_left(arguments))
        if (!take_chip(arguments, &chosen))
            return false;
    for (Chip chip = 0; chip < CHIP_COUNT; chip++)
        if ((!chosen || chosen & 1U << chip) && chip_is_fitted(machine_of(monitor), chip))
            print_chip(monitor, chip);
    return true;
}

static const Command commands[] = {
    { "chip", "chips", "[CHIP]...", "the state of those chips, or of all", show_chips, 0,
      "They are glue, mmu, shifter, mfp, acia, keyboard, ym, sound, blitter, fdc and dma." },
};

const CommandGroup chip_commands = { NULL, commands, COUNT_OF(commands) };
