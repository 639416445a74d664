/* The host-folder drive's paths, and the calls that work on a name. */
#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <sys/statvfs.h>
#include <unistd.h>

#include "host/folder/folder_drive.h"

enum { STORED_ATTRIBUTES = DOS_HIDDEN | DOS_SYSTEM | DOS_ARCHIVE };

Node *drive_root(const Folders *folders, int drive)
{
    return drive >= DRIVE_C && drive < DRIVE_C + FOLDER_DRIVE_LIMIT ? folders->roots[drive - DRIVE_C] : NULL;
}

int current_drive(const Call *call)
{
    return guest_byte(call, call->basepage + BASEPAGE_DRIVE);
}

int32_t dos_error(int host_error)
{
    switch (host_error) {
    case ENOENT: return DOS_FILE_NOT_FOUND;
    case ENOTDIR: return DOS_PATH_NOT_FOUND;
    case EROFS: return DOS_WRITE_PROTECTED;
    case EMFILE:
    case ENFILE: return DOS_NO_HANDLES;
    default: return DOS_ACCESS_DENIED;
    }
}

uint8_t dos_attributes(const Node *node, const struct stat *status)
{
    if (S_ISDIR(status->st_mode))
        return DOS_FOLDER | node->attributes;
    return (status->st_mode & S_IWUSR ? 0 : DOS_READ_ONLY) | node->attributes;
}

/* Names never reach the host as the program wrote them: each step is from a node to one that we have listed.
 */
static Node *step(Node *folder, const char *name)
{
    if (name[0] == '\0' || strcmp(name, ".") == 0)
        return folder;
    if (strcmp(name, "..") == 0)
        return folder->parent;
    return strpbrk(name, "*?") ? NULL : node_find(folder, name);
}

/* Goes through the folders of a path, and leaves its last part in `name`. */
static Node *walk(Node *folder, const char *path, char name[GUEST_PATH_SIZE])
{
    while (folder) {
        size_t length = strcspn(path, "\\");
        (void)snprintf(name, GUEST_PATH_SIZE, "%.*s", (int)length, path);
        if (path[length] == '\0')
            break;
        path += length + 1;
        folder = step(folder, name);
        if (folder && !node_is_folder(folder))
            return NULL;
    }
    return folder;
}

static bool is_device(const char *path)
{
    return strlen(path) == 4 && path[3] == ':';
}

int32_t place_find(const Call *call, const char *path, Place *place)
{
    if (is_device(path))
        return DOS_PASS;
    bool has_drive = path[0] && path[1] == ':';
    *place = (Place){ .drive = has_drive ? name_upper_case(path[0]) - 'A' : current_drive(call) };
    Node *folder = drive_root(call->folders, place->drive);
    if (!folder)
        return DOS_PASS;
    path += has_drive ? 2 : 0;
    if (path[0] != '\\') {
        folder = walk(folder, process_current(call)->folders[place->drive - DRIVE_C], place->name);
        folder = folder ? step(folder, place->name) : NULL;
    }
    place->folder = walk(folder, path, place->name);
    if (!place->folder)
        return DOS_PATH_NOT_FOUND;
    place->node = step(place->folder, place->name);
    return DOS_OK;
}

int32_t take_place(Call *call, Place *place)
{
    char path[GUEST_PATH_SIZE];
    take_path(call, path);
    return place_find(call, path, place);
}

int32_t place_reserve(const Call *call, Place *place, char host_path[FILE_PATH_SIZE])
{
    if (call->folders->read_only)
        return DOS_WRITE_PROTECTED;
    if (place->node || place->name[0] == '.' || strpbrk(place->name, "*?"))
        return DOS_ACCESS_DENIED;
    place->node = node_reserve(place->folder, place->name);
    /* The name may belong to something that the ST is not shown, such as a link that leads outside. */
    struct stat status;
    char path[FOLDER_PATH_SIZE];
    if (!place->node || !place_path(place->drive, place->node, path) ||
        !node_entry_path(place->node, host_path) || lstat(host_path, &status) == 0)
        return DOS_ACCESS_DENIED;
    place->node->attributes = 0;
    return DOS_OK;
}

bool place_path(int drive, const Node *node, char path[FOLDER_PATH_SIZE])
{
    if (!node->parent)
        return snprintf(path, FOLDER_PATH_SIZE, "%c:", 'A' + drive) > 0;
    if (!place_path(drive, node->parent, path))
        return false;
    char text[NAME_TEXT_SIZE];
    name_text(node->name, text);
    size_t length = strlen(path), room = FOLDER_PATH_SIZE - length;
    return (size_t)snprintf(path + length, room, "\\%s", text) < room;
}

int32_t set_current_folder(const Call *call, int drive, const Node *folder)
{
    char path[FOLDER_PATH_SIZE];
    if (!place_path(drive, folder, path))
        return DOS_PATH_NOT_FOUND;
    Process *process = process_own(call);
    if (!process)
        return DOS_NO_MEMORY;
    const char *without_drive = path + 2;
    memcpy(process->folders[drive - DRIVE_C], without_drive, strlen(without_drive) + 1);
    return DOS_OK;
}

int32_t dos_dsetpath(Call *call)
{
    Place place;
    int32_t result = take_place(call, &place);
    if (result != DOS_OK)
        return result;
    if (!place.node || !node_is_folder(place.node))
        return DOS_PATH_NOT_FOUND;
    return set_current_folder(call, place.drive, place.node);
}

/* Counted from 1, with 0 for the current one. */
static int take_drive(Call *call)
{
    int drive = take_word(call);
    return drive == 0 ? current_drive(call) : drive - 1;
}

int32_t dos_dgetpath(Call *call)
{
    uint32_t buffer = take_long(call);
    int drive = take_drive(call);
    if (!drive_root(call->folders, drive))
        return DOS_PASS;
    const char *path = process_current(call)->folders[drive - DRIVE_C];
    guest_write(call, buffer, path, strlen(path) + 1);
    return DOS_OK;
}

/* A partition of 256 MB, the most that TOS 1.04 has, so that programs' sums do not overflow. */
int32_t dos_dfree(Call *call)
{
    enum { SECTOR_SIZE = 8192, CLUSTER_SECTORS = 2, CLUSTERS = 16384 };
    uint32_t buffer = take_long(call);
    const Node *root = drive_root(call->folders, take_drive(call));
    if (!root)
        return DOS_PASS;
    struct statvfs space;
    uint64_t clusters = 0;
    if (statvfs(root->host_name, &space) == 0)
        clusters = (uint64_t)space.f_bavail * space.f_frsize / ((uint64_t)SECTOR_SIZE * CLUSTER_SECTORS);
    guest_set_long(call, buffer, clusters < CLUSTERS ? (uint32_t)clusters : CLUSTERS);
    guest_set_long(call, buffer + 4, CLUSTERS);
    guest_set_long(call, buffer + 8, SECTOR_SIZE);
    guest_set_long(call, buffer + 12, CLUSTER_SECTORS);
    return DOS_OK;
}

int32_t dos_dcreate(Call *call)
{
    Place place;
    char path[FILE_PATH_SIZE];
    int32_t result = take_place(call, &place);
    if (result == DOS_OK)
        result = place_reserve(call, &place, path);
    if (result != DOS_OK)
        return result;
    return mkdir(path, 0777) == 0 ? DOS_OK : dos_error(errno);
}

/* Finds the entry that a call is about to remove or move, which must be of none of the `refused` kinds. */
static int32_t changeable_entry(const Call *call, const Place *place, unsigned refused,
                                char path[FILE_PATH_SIZE])
{
    struct stat status;
    if (!place->node || !node_locate(place->node, path, &status))
        return DOS_FILE_NOT_FOUND;
    if (call->folders->read_only)
        return DOS_WRITE_PROTECTED;
    if (!place->node->parent || dos_attributes(place->node, &status) & refused)
        return DOS_ACCESS_DENIED;
    return node_entry_path(place->node, path) ? DOS_OK : DOS_FILE_NOT_FOUND;
}

int32_t dos_ddelete(Call *call)
{
    Place place;
    char path[FILE_PATH_SIZE];
    int32_t result = take_place(call, &place);
    if (result != DOS_OK)
        return result;
    if (!place.node || !node_is_folder(place.node))
        return DOS_PATH_NOT_FOUND;
    result = changeable_entry(call, &place, 0, path);
    if (result != DOS_OK)
        return result;
    return rmdir(path) == 0 ? DOS_OK : DOS_ACCESS_DENIED;
}

int32_t dos_fdelete(Call *call)
{
    Place place;
    char path[FILE_PATH_SIZE];
    int32_t result = take_place(call, &place);
    if (result != DOS_OK)
        return result == DOS_PATH_NOT_FOUND ? DOS_FILE_NOT_FOUND : result;
    if (place.node && node_is_folder(place.node))
        return DOS_FILE_NOT_FOUND;
    result = changeable_entry(call, &place, DOS_READ_ONLY, path);
    if (result != DOS_OK)
        return result;
    return unlink(path) == 0 ? DOS_OK : dos_error(errno);
}

int32_t dos_frename(Call *call)
{
    Place from, to;
    char from_path[FILE_PATH_SIZE], to_path[FILE_PATH_SIZE];
    take_word(call);
    int32_t from_result = take_place(call, &from), result = take_place(call, &to);
    if (from_result == DOS_PASS && result == DOS_PASS)
        return DOS_PASS;
    if (from_result == DOS_PASS || result == DOS_PASS || from.drive != to.drive)
        return DOS_NOT_SAME_DRIVE;
    if (from_result != DOS_OK || result != DOS_OK)
        return DOS_PATH_NOT_FOUND;
    result = changeable_entry(call, &from, DOS_READ_ONLY, from_path);
    if (result == DOS_OK)
        result = place_reserve(call, &to, to_path);
    if (result != DOS_OK)
        return result;
    to.node->attributes = from.node->attributes;
    return rename(from_path, to_path) == 0 ? DOS_OK : dos_error(errno);
}

int32_t dos_fattrib(Call *call)
{
    Place place;
    char path[FILE_PATH_SIZE];
    struct stat status;
    int32_t result = take_place(call, &place);
    if (result != DOS_OK)
        return result;
    bool change = take_word(call) != 0;
    uint8_t wanted = (uint8_t)take_word(call);
    if (!place.node || !node_locate(place.node, path, &status))
        return DOS_FILE_NOT_FOUND;
    uint8_t old = dos_attributes(place.node, &status);
    if (!change)
        return old;
    if (call->folders->read_only)
        return DOS_WRITE_PROTECTED;
    if ((old | wanted) & (DOS_FOLDER | DOS_LABEL))
        return DOS_ACCESS_DENIED;
    mode_t mode = status.st_mode & ACCESSPERMS;
    mode = wanted & DOS_READ_ONLY ? mode & ~(mode_t)(S_IWUSR | S_IWGRP | S_IWOTH) : mode | S_IWUSR;
    if ((old ^ wanted) & DOS_READ_ONLY && chmod(path, mode) != 0)
        return dos_error(errno);
    place.node->attributes = wanted & STORED_ATTRIBUTES;
    return wanted;
}
