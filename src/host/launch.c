#include "host/launch.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "host/files.h"
#include "host/recognise.h"

extern const unsigned char embedded_rom_st[], embedded_rom_ste[];
extern const size_t embedded_rom_st_size, embedded_rom_ste_size;

enum { ROM_FILE_LIMIT = 1024 * 1024, STC_HEADER_SIZE = 4 };

static const MachineDate fixed_date = { 1990, 1, 1, 12, 0, 0 };

/* A setup whose files have each been given their place. */
typedef struct {
    Setup setup;
    const char *program;
    char program_folder[FILE_PATH_SIZE];
} Plan;

static size_t count_names(const char *const *names, size_t limit)
{
    size_t count = 0;
    while (count < limit && names[count])
        count++;
    return count;
}

static bool take_place(const char **places, size_t count, const char *path, const char *full, Error *error)
{
    size_t taken = count_names(places, count);
    if (taken == count)
        return error_set(error, "%s: %s", path, full);
    places[taken] = path;
    return true;
}

/* The program's folder becomes C:, and the others move up. */
static bool place_program(Plan *plan, const char *path, Error *error)
{
    const char **folders = plan->setup.folders;
    if (!take_place(&plan->program, 1, path, "only one program can be started", error))
        return false;
    if (folders[SETUP_FOLDER_LIMIT - 1])
        return error_set(error, "%s: no drive letter is left for its folder", path);
    file_folder_of(path, plan->program_folder);
    memmove(folders + 1, folders, (SETUP_FOLDER_LIMIT - 1) * sizeof *folders);
    folders[0] = plan->program_folder;
    return true;
}

static bool place_file(Plan *plan, const char *path, Error *error)
{
    Setup *setup = &plan->setup;
    switch (recognise_file(path, error)) {
    case FILE_KIND_REFUSED: return false;
    case FILE_KIND_FLOPPY:
        return take_place(setup->disks + setup->demo, MACHINE_DRIVE_COUNT - setup->demo, path,
                          "both floppy drives are taken; list the disks of a set in an .m3u file", error);
    case FILE_KIND_HARD_DISK:
        return take_place(setup->hard_disks, MACHINE_ACSI_COUNT, path, "the ACSI bus is full", error);
    case FILE_KIND_FOLDER:
        return take_place(setup->folders, SETUP_FOLDER_LIMIT, path, "no drive letter is left", error);
    case FILE_KIND_CARTRIDGE:
        return take_place(&setup->cartridge, 1, path, "there is only one cartridge port", error);
    case FILE_KIND_ROM: setup->tos = path; return true;
    case FILE_KIND_PROGRAM: return place_program(plan, path, error);
    default: return error_set(error, "%s: this kind of file cannot be started", path);
    }
}

static bool open_drives(Launch *launch, const Setup *setup, Error *error)
{
    launch->drives = drives_create();
    if (!launch->drives)
        return error_set(error, "out of memory");
    for (int drive = 0; drive < MACHINE_DRIVE_COUNT; drive++) {
        if (setup->disks[drive] && !drives_insert_file(launch->drives, drive, setup->disks[drive], error))
            return false;
    }
    for (int target = 0; target < MACHINE_ACSI_COUNT && setup->hard_disks[target]; target++) {
        if (!drives_attach_hard_disk(launch->drives, setup->hard_disks[target], error))
            return false;
    }
    return true;
}

static bool open_folders(Launch *launch, const Plan *plan, Error *error)
{
    const Setup *setup = &plan->setup;
    FolderConfig config = {
        .paths = setup->folders,
        .count = count_names(setup->folders, SETUP_FOLDER_LIMIT),
        .program = plan->program,
        .boot_from_floppy = drives_contents(launch->drives, 0).count > 0,
        .read_only = setup->discard_saves,
    };
    if (config.count == 0)
        return true;
    if (setup->cartridge)
        return error_set(error, "%s: the cartridge port is taken by the driver of the host folder",
                         setup->cartridge);
    launch->folders = folders_create(&config, error);
    return launch->folders != NULL;
}

static MachineDate date_now(void)
{
    time_t now = time(NULL);
    struct tm local;
    if (!localtime_r(&now, &local))
        return fixed_date;
    return (MachineDate){ local.tm_year + 1900, local.tm_mon + 1, local.tm_mday,
                          local.tm_hour,        local.tm_min,     local.tm_sec };
}

/* `*owned` is for the caller to free. */
static bool read_rom(Launch *launch, const Setup *setup, MachineConfig *config, uint8_t **owned, Error *error)
{
    if (!setup->tos || !strcmp(setup->tos, SETUP_BUILTIN_TOS)) {
        bool ste = setup->model == MACHINE_STE || setup->model == MACHINE_MEGA_STE;
        config->rom = ste ? embedded_rom_ste : embedded_rom_st;
        config->rom_size = ste ? embedded_rom_ste_size : embedded_rom_st_size;
        snprintf(launch->rom_name, sizeof launch->rom_name, "built-in ROM");
        return true;
    }
    snprintf(launch->rom_name, sizeof launch->rom_name, "%s", file_base_name(setup->tos));
    config->rom = *owned = file_read(setup->tos, ROM_FILE_LIMIT, &config->rom_size, error);
    return *owned != NULL;
}

static bool read_cartridge(const Launch *launch, const char *path, MachineConfig *config, uint8_t **owned,
                           Error *error)
{
    if (launch->folders)
        config->cartridge = folders_cartridge(&config->cartridge_size);
    if (!path)
        return true;
    size_t size;
    *owned = file_read(path, MACHINE_CARTRIDGE_SIZE + STC_HEADER_SIZE, &size, error);
    if (!*owned)
        return false;
    if (size == 0)
        return error_set(error, "%s: the file is empty", path);
    size_t header = size > MACHINE_CARTRIDGE_SIZE ? size - MACHINE_CARTRIDGE_SIZE : 0;
    config->cartridge = *owned + header;
    config->cartridge_size = size - header;
    return true;
}

static bool make_machine(Launch *launch, const Setup *setup, Error *error)
{
    MachineConfig config = {
        .model = setup->model,
        .ram_size = setup->ram_size,
        .fast_ram_size = setup->fast_ram_size,
        .monochrome = setup->monochrome,
        .wake_state = setup->wake_state,
        .natfeats = setup->natfeats,
        .date = setup->fixed_date ? fixed_date : date_now(),
    };
    uint8_t *rom = NULL, *cartridge = NULL;
    if (read_rom(launch, setup, &config, &rom, error) &&
        read_cartridge(launch, setup->cartridge, &config, &cartridge, error)) {
        launch->machine = machine_create(&config, error);
        if (!launch->machine && rom)
            error_name(error, setup->tos);
    }
    free(rom);
    free(cartridge);
    return launch->machine != NULL;
}

bool launch_open(Launch *launch, const Setup *setup, Error *error)
{
    *launch = (Launch){ 0 };
    Plan plan = { .setup = *setup };
    for (size_t i = 0; i < SETUP_FILE_LIMIT && setup->files[i]; i++) {
        if (!place_file(&plan, setup->files[i], error))
            return false;
    }
    if (!open_drives(launch, &plan.setup, error) || !open_folders(launch, &plan, error) ||
        !make_machine(launch, &plan.setup, error))
        return false;
    drives_connect(launch->drives, launch->machine);
    /* Last, because opening empties the ports' files. */
    machine_connect_printer(launch->machine, setup->ports.printer != NULL);
    launch->ports = ports_open(&setup->ports, error);
    return launch->ports != NULL;
}

bool launch_close(Launch *launch, Error *error)
{
    bool saved = ports_close(launch->ports, error);
    saved &= !launch->drives || drives_close(launch->drives, error);
    if (launch->folders)
        folders_destroy(launch->folders);
    if (launch->machine)
        machine_destroy(launch->machine);
    return saved;
}
