#include "host/launch.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "host/files.h"
#include "host/placement.h"
#include "media/picture.h"

extern const unsigned char embedded_rom_st[], embedded_rom_ste[], embedded_demo_disk[];
extern const size_t embedded_rom_st_size, embedded_rom_ste_size, embedded_demo_disk_size;

enum { SMALL_FILE_LIMIT = 1024 * 1024, STC_HEADER_SIZE = 4 };

static const MachineDate fixed_date = { 1990, 1, 1, 12, 0, 0 };

/* A machine's configuration, and the blocks that it points into. */
typedef struct {
    MachineConfig config;
    uint8_t *rom, *cartridge;
} Kit;

static bool open_drives(Launch *launch, Error *error)
{
    const Setup *setup = launch->setup;
    Drives *drives = launch->drives = drives_create();
    if (!drives)
        return error_set(error, "out of memory");
    if (setup->discard_saves)
        drives_discard_saves(drives);
    if (setup->demo &&
        !drives_insert_bytes(drives, 0, "Demo disk", embedded_demo_disk, embedded_demo_disk_size, error))
        return false;
    for (int drive = 0; drive < MACHINE_DRIVE_COUNT; drive++) {
        if (setup->disks[drive] && !drives_insert_file(drives, drive, setup->disks[drive], error))
            return false;
    }
    for (int target = 0; target < MACHINE_ACSI_COUNT && setup->hard_disks[target]; target++) {
        if (!drives_attach_hard_disk(drives, setup->hard_disks[target], error))
            return false;
    }
    return true;
}

static bool open_folders(Launch *launch, Error *error)
{
    const Setup *setup = launch->setup;
    FolderConfig config = {
        .paths = setup->folders,
        .program = setup->program,
        .boot_from_floppy = drives_contents(launch->drives, 0).count > 0,
        .read_only = setup->discard_saves,
    };
    while (config.count < SETUP_FOLDER_LIMIT && setup->folders[config.count])
        config.count++;
    if (config.count == 0)
        return true;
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

static bool wants_builtin_rom(const Setup *setup)
{
    return !setup->tos || !strcmp(setup->tos, SETUP_BUILTIN_TOS);
}

static bool fit_rom(Launch *launch, Kit *kit, Error *error)
{
    const Setup *setup = launch->setup;
    MachineConfig *config = &kit->config;
    if (wants_builtin_rom(setup)) {
        bool ste = config->model == MACHINE_STE || config->model == MACHINE_MEGA_STE;
        config->rom = ste ? embedded_rom_ste : embedded_rom_st;
        config->rom_size = ste ? embedded_rom_ste_size : embedded_rom_st_size;
        snprintf(launch->rom_name, sizeof launch->rom_name, "built-in ROM");
        return true;
    }
    snprintf(launch->rom_name, sizeof launch->rom_name, "%s", file_base_name(setup->tos));
    config->rom = kit->rom = file_read(setup->tos, SMALL_FILE_LIMIT, &config->rom_size, error);
    return kit->rom != NULL;
}

static bool fit_cartridge_file(const char *path, Kit *kit, Error *error)
{
    size_t size;
    kit->cartridge = file_read(path, MACHINE_CARTRIDGE_SIZE + STC_HEADER_SIZE, &size, error);
    if (!kit->cartridge)
        return false;
    size_t header = size > MACHINE_CARTRIDGE_SIZE ? size - MACHINE_CARTRIDGE_SIZE : 0;
    kit->config.cartridge = kit->cartridge + header;
    kit->config.cartridge_size = size - header;
    return size > 0 || error_set(error, "%s: the file is empty", path);
}

/* The picture decides on the monitor, and on the model unless the user has. */
static bool fit_viewer(const Setup *setup, Kit *kit, Error *error)
{
    size_t size;
    uint8_t *bytes = file_read(setup->picture, SMALL_FILE_LIMIT, &size, error);
    if (!bytes)
        return false;
    Picture picture;
    if (picture_parse(&picture, bytes, size, error))
        kit->config.cartridge = kit->cartridge =
            picture_cartridge(&picture, &kit->config.cartridge_size, error);
    free(bytes);
    if (!kit->cartridge)
        return error_name(error, setup->picture);
    kit->config.monochrome = picture.mode == PICTURE_HIGH;
    if (picture.needs_ste && !setup->model_chosen && wants_builtin_rom(setup))
        kit->config.model = MACHINE_STE;
    return true;
}

static bool fit_cartridge(const Launch *launch, Kit *kit, Error *error)
{
    if (launch->folders)
        kit->config.cartridge = folders_cartridge(&kit->config.cartridge_size);
    if (launch->setup->picture)
        return fit_viewer(launch->setup, kit, error);
    return !launch->setup->cartridge || fit_cartridge_file(launch->setup->cartridge, kit, error);
}

static bool make_machine(Launch *launch, Error *error)
{
    const Setup *setup = launch->setup;
    Kit kit = { 0 };
    kit.config = (MachineConfig){
        .model = setup->model,
        .ram_size = setup->ram_size,
        .fast_ram_size = setup->fast_ram_size,
        .monochrome = setup->monochrome,
        .wake_state = setup->wake_state,
        .natfeats = setup->natfeats,
        .date = setup->fixed_date ? fixed_date : date_now(),
    };
    if (fit_cartridge(launch, &kit, error) && fit_rom(launch, &kit, error)) {
        launch->machine = machine_create(&kit.config, error);
        if (!launch->machine && kit.rom)
            error_name(error, setup->tos);
    }
    free(kit.rom);
    free(kit.cartridge);
    return launch->machine != NULL;
}

bool launch_open(Launch *launch, const Setup *setup, Error *error)
{
    *launch = (Launch){ .setup = placement_resolve(setup, error) };
    if (!launch->setup || !open_drives(launch, error) || !open_folders(launch, error) ||
        !make_machine(launch, error))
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
    folders_destroy(launch->folders);
    if (launch->machine)
        machine_destroy(launch->machine);
    free(launch->setup);
    return saved;
}
