#include "host/drives.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "host/files.h"
#include "media/sector_image.h"

struct Drives {
    Machine *machine;
    Disk *disks[MACHINE_DRIVE_COUNT];
    char names[MACHINE_DRIVE_COUNT][256];
};

Drives *drives_create(void)
{
    return calloc(1, sizeof(Drives));
}
bool drives_close(Drives *drives, Error *error)
{
    (void)error;
    for (int drive = 0; drive < MACHINE_DRIVE_COUNT; drive++)
        disk_destroy(drives->disks[drive]);
    free(drives);
    return true;
}
void drives_discard_saves(Drives *drives)
{
    (void)drives;
}
void drives_connect(Drives *drives, Machine *machine)
{
    drives->machine = machine;
    for (int drive = 0; machine && drive < MACHINE_DRIVE_COUNT; drive++)
        machine_insert_disk(machine, drive, drives->disks[drive]);
}
static void replace(Drives *drives, int drive, Disk *disk)
{
    Disk *old = drives->disks[drive];
    drives->disks[drive] = disk;
    drives_connect(drives, drives->machine);
    disk_destroy(old);
}
bool drives_insert_bytes(Drives *drives, int drive, const char *name, const uint8_t *bytes, size_t size,
                         Error *error)
{
    SectorImage image;
    if (!(msa_recognise(bytes, size)   ? msa_read
          : dim_recognise(bytes, size) ? dim_read
                                       : st_read)(&image, bytes, size, error))
        return error_name(error, name);
    Disk *disk = sector_image_to_disk(&image, error);
    free(image.bytes);
    if (!disk)
        return false;
    replace(drives, drive, disk);
    file_printable(file_base_name(name), drives->names[drive], sizeof drives->names[drive]);
    return true;
}
bool drives_insert_file(Drives *drives, int drive, const char *path, Error *error)
{
    size_t size;
    uint8_t *bytes = file_read(path, 4 << 20, &size, error);
    bool done = bytes && drives_insert_bytes(drives, drive, path, bytes, size, error);
    free(bytes);
    return done;
}
DiskFileKind drives_recognise(const char *path, Error *error)
{
    Drives *trial = drives_create();
    bool floppy = drives_insert_file(trial, 0, path, error);
    drives_close(trial, error);
    return floppy ? DISK_FILE_FLOPPY : DISK_FILE_NONE;
}
void drives_eject(Drives *drives, int drive)
{
    replace(drives, drive, NULL);
}
bool drives_select_disk(Drives *drives, int drive, int index, Error *error)
{
    return (drives->disks[drive] && index == 0) || error_set(error, "there is no such disk");
}
bool drives_next_disk(Drives *drives, int drive, Error *error)
{
    return drives_select_disk(drives, drive, 0, error);
}
void drives_set_write_protected(Drives *drives, int drive, bool write_protected)
{
    if (drives->disks[drive])
        drives->disks[drive]->write_protected = write_protected;
}
bool drives_attach_hard_disk(Drives *drives, const char *path, Error *error)
{
    (void)drives;
    return error_set(error, "%s: hard disks cannot be attached yet", path);
}
DriveContents drives_contents(const Drives *drives, int drive)
{
    return drives->disks[drive] ? (DriveContents){ .name = drives->names[drive], .count = 1 }
                                : (DriveContents){ 0 };
}
DriveContents drives_hard_disk_contents(const Drives *drives, int target)
{
    (void)drives, (void)target;
    return (DriveContents){ 0 };
}
bool drives_poll(Drives *drives, Error *notice)
{
    (void)drives, (void)notice;
    return false;
}
DrivesMark drives_mark(const Drives *drives)
{
    DrivesMark mark = { 0 };
    for (int drive = 0; drive < MACHINE_DRIVE_COUNT; drive++)
        mark.floppies[drive].writes = drives->disks[drive] ? drives->disks[drive]->writes : 0;
    return mark;
}
bool drives_roll_back(Drives *drives, const DrivesMark *mark)
{
    for (int drive = 0; drive < MACHINE_DRIVE_COUNT; drive++)
        if (drives->disks[drive])
            disk_roll_back(drives->disks[drive], mark->floppies[drive].writes);
    return true;
}
int disk_command(int count, char **arguments)
{
    (void)count, (void)arguments;
    fputs("lockstep: the disk tools are not written yet\n", stderr);
    return 1;
}
