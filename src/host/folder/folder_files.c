/* The host-folder drive's open files and handles. */
#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <unistd.h>

#include "host/folder/folder_drive.h"

enum { CHUNK_SIZE = 16384, OPEN_FLAGS = O_NOFOLLOW | O_CLOEXEC, OPEN_ACCESS_BITS = 3 };

void host_file_close(HostFile *file)
{
    if (file->is_open)
        close(file->descriptor);
    *file = (HostFile){ 0 };
}

static bool file_is_used(const FolderState *state, int file)
{
    for (size_t i = 0; i < HANDLE_COUNT; i++)
        if (state->handles[i].file == file)
            return true;
    for (size_t i = 0; i < PROCESS_COUNT; i++)
        if (memchr(state->processes[i].standard_files, file, STANDARD_HANDLES))
            return true;
    return false;
}

void files_release_unused(Folders *folders)
{
    for (int file = 1; file <= HANDLE_COUNT; file++)
        if (!file_is_used(&folders->state, file))
            host_file_close(&folders->host_files[file - 1]);
}

int standard_file(const Call *call, int handle)
{
    return handle >= 0 && handle < STANDARD_HANDLES ? process_current(call)->standard_files[handle] : 0;
}

/* The file's number, DOS_BAD_HANDLE or DOS_PASS. */
static int32_t file_of(const Call *call, int handle)
{
    if (handle >= FIRST_HANDLE && handle < FIRST_HANDLE + HANDLE_COUNT) {
        int file = call->folders->state.handles[handle - FIRST_HANDLE].file;
        return file ? file : DOS_BAD_HANDLE;
    }
    int file = standard_file(call, handle);
    return file ? file : DOS_PASS;
}

static OpenFile *open_file(const Call *call, int file)
{
    return &call->folders->state.files[file - 1];
}

/* The host's descriptor, or an error. As in TOS, what counts is the file's attribute and not how it was
 * opened. */
static int descriptor_of(const Call *call, int file, bool for_writing)
{
    HostFile *host = &call->folders->host_files[file - 1];
    if (host->is_open && (host->can_write || !for_writing))
        return host->descriptor;
    Place place;
    char path[FILE_PATH_SIZE];
    struct stat status;
    if (place_find(call, open_file(call, file)->path, &place) != DOS_OK || !place.node ||
        !node_locate(place.node, path, &status) || !S_ISREG(status.st_mode))
        return DOS_FILE_NOT_FOUND;
    if (for_writing && call->folders->read_only)
        return DOS_WRITE_PROTECTED;
    if (for_writing && (open_file(call, file)->is_desktop || !(status.st_mode & S_IWUSR)))
        return DOS_ACCESS_DENIED;
    int descriptor = open(path, OPEN_FLAGS | (for_writing ? O_RDWR : O_RDONLY));
    if (descriptor < 0)
        return dos_error(errno);
    host_file_close(host);
    *host = (HostFile){ .is_open = true, .can_write = for_writing, .descriptor = descriptor };
    return descriptor;
}

static int32_t file_length(const Call *call, int file)
{
    if (open_file(call, file)->is_desktop) {
        char text[DESKTOP_TEXT_SIZE];
        return (int32_t)desktop_text(call, open_file(call, file)->path, text);
    }
    struct stat status;
    int descriptor = descriptor_of(call, file, false);
    if (descriptor < 0 || fstat(descriptor, &status) != 0)
        return DOS_READ_FAULT;
    return status.st_size < INT32_MAX ? (int32_t)status.st_size : INT32_MAX;
}

int32_t file_bytes_left(const Call *call, int file)
{
    int32_t length = file_length(call, file), position = (int32_t)open_file(call, file)->position;
    return length < 0 ? length : length > position ? length - position : 0;
}

int32_t file_transfer_in(const Call *call, int file, uint8_t *bytes, uint32_t size)
{
    OpenFile *open = open_file(call, file);
    int32_t left = file_bytes_left(call, file);
    if (left <= 0)
        return left;
    if (size > (uint32_t)left)
        size = (uint32_t)left;
    if (open->is_desktop) {
        char text[DESKTOP_TEXT_SIZE] = "";
        desktop_text(call, open->path, text);
        memcpy(bytes, text + open->position, size);
    } else if (!file_read_at(descriptor_of(call, file, false), bytes, size, open->position)) {
        return DOS_READ_FAULT;
    }
    open->position += size;
    return (int32_t)size;
}

int32_t file_transfer_out(const Call *call, int file, const uint8_t *bytes, uint32_t size)
{
    OpenFile *open = open_file(call, file);
    int descriptor = descriptor_of(call, file, true);
    if (descriptor < 0)
        return descriptor;
    if (size > INT32_MAX - open->position)
        return 0;
    ssize_t written = pwrite(descriptor, bytes, size, open->position);
    if (written < 0)
        return errno == ENOSPC || errno == EDQUOT ? 0 : DOS_WRITE_FAULT; /* a full disk is a short count */
    open->position += (uint32_t)written;
    return (int32_t)written;
}

static int free_handle(const FolderState *state)
{
    for (int i = 0; i < HANDLE_COUNT; i++)
        if (!state->handles[i].file)
            return i;
    return -1;
}

static int32_t new_handle(const Call *call, int file)
{
    int index = free_handle(&call->folders->state);
    if (index < 0)
        return DOS_NO_HANDLES;
    call->folders->state.handles[index] = (Handle){ .owner = call->basepage, .file = (uint8_t)file };
    return FIRST_HANDLE + index;
}

/* A file that is not in use and that a handle is free for, set to the start of the node; or an error. */
static int32_t new_file(const Call *call, int drive, const Node *node)
{
    const FolderState *state = &call->folders->state;
    int file = 1;
    while (file <= HANDLE_COUNT && file_is_used(state, file))
        file++;
    if (file > HANDLE_COUNT || free_handle(state) < 0)
        return DOS_NO_HANDLES;
    host_file_close(&call->folders->host_files[file - 1]);
    *open_file(call, file) = (OpenFile){ 0 };
    return place_path(drive, node, open_file(call, file)->path) ? file : DOS_PATH_NOT_FOUND;
}

int32_t dos_fopen(Call *call)
{
    Place place;
    int32_t result = take_place(call, &place);
    if (result != DOS_OK)
        return result == DOS_PATH_NOT_FOUND ? DOS_FILE_NOT_FOUND : result;
    bool for_writing = take_word(call) & OPEN_ACCESS_BITS;
    bool is_desktop = !for_writing && desktop_is_wanted(call, &place);
    if (is_desktop && !place.node)
        place.node = node_reserve(place.folder, place.name);
    if (!place.node && strpbrk(place.name, "*?")) {
        /* TOS opens the first file that matches, and loaders use that. */
        node_scan(place.folder);
        ShortName pattern = name_shorten(place.name, true);
        for (size_t i = 0; i < place.folder->child_count && !place.node; i++) {
            Node *child = place.folder->children[i];
            if (name_matches(child->name, pattern) && node_exists(child) && !node_is_folder(child))
                place.node = child;
        }
    }
    if (!place.node)
        return DOS_FILE_NOT_FOUND;
    int32_t file = new_file(call, place.drive, place.node);
    if (file < 0)
        return file;
    open_file(call, file)->is_desktop = is_desktop;
    /* On a protected disk it is the first write that fails. */
    result = is_desktop ? DOS_OK : descriptor_of(call, file, for_writing && !call->folders->read_only);
    return result < 0 ? result : new_handle(call, file);
}

int32_t dos_fcreate(Call *call)
{
    Place place;
    char path[FILE_PATH_SIZE];
    struct stat status;
    int32_t result = take_place(call, &place);
    if (result != DOS_OK)
        return result;
    unsigned attributes = (uint16_t)take_word(call);
    if (attributes & (DOS_LABEL | DOS_FOLDER))
        return DOS_ACCESS_DENIED;
    if (call->folders->read_only)
        return DOS_WRITE_PROTECTED;
    bool exists = place.node && node_locate(place.node, path, &status);
    if (exists && dos_attributes(place.node, &status) & (DOS_READ_ONLY | DOS_FOLDER))
        return DOS_ACCESS_DENIED;
    result = exists ? DOS_OK : place_reserve(call, &place, path);
    int32_t file = result == DOS_OK ? new_file(call, place.drive, place.node) : result;
    if (file < 0)
        return file;
    int descriptor = open(path, OPEN_FLAGS | O_RDWR | (exists ? O_TRUNC : O_CREAT | O_EXCL), 0666);
    if (descriptor < 0)
        return dos_error(errno);
    if (attributes & DOS_READ_ONLY && fstat(descriptor, &status) == 0)
        fchmod(descriptor, status.st_mode & (S_IRUSR | S_IRGRP | S_IROTH));
    place.node->attributes = attributes & (DOS_HIDDEN | DOS_SYSTEM);
    call->folders->host_files[file - 1] =
        (HostFile){ .is_open = true, .can_write = true, .descriptor = descriptor };
    return new_handle(call, file);
}

static int32_t redirect(const Call *call, int standard, int file)
{
    if (standard_file(call, standard) == file)
        return DOS_OK;
    Process *process = process_own(call);
    if (!process)
        return DOS_NO_MEMORY;
    process->standard_files[standard] = (uint8_t)file;
    files_release_unused(call->folders);
    return DOS_OK;
}

int32_t dos_fclose(Call *call)
{
    int handle = take_word(call);
    int32_t file = file_of(call, handle);
    if (file < 0)
        return file;
    if (handle < STANDARD_HANDLES)
        return redirect(call, handle, 0);
    call->folders->state.handles[handle - FIRST_HANDLE] = (Handle){ 0 };
    files_release_unused(call->folders);
    return DOS_OK;
}

int32_t dos_fdup(Call *call)
{
    int file = standard_file(call, take_word(call));
    return file ? new_handle(call, file) : DOS_PASS;
}

/* The ROM never learns of our redirections: it would take our handles for its own. */
int32_t dos_fforce(Call *call)
{
    int standard = take_word(call), handle = take_word(call);
    if (standard < 0 || standard >= STANDARD_HANDLES || (handle >= 0 && handle < STANDARD_HANDLES))
        return DOS_PASS;
    int32_t file = file_of(call, handle);
    if (file == DOS_PASS)
        redirect(call, standard, 0);
    return file < 0 ? file : redirect(call, standard, file);
}

static int32_t transfer(Call *call, bool is_write)
{
    int32_t file = file_of(call, take_word(call));
    if (file < 0)
        return file;
    uint32_t size = take_long(call), buffer = take_long(call), done = 0;
    if (size > GUEST_ADDRESS_SPACE) {
        if (is_write)
            return DOS_OUT_OF_RANGE;
        size = GUEST_ADDRESS_SPACE; /* a common way to ask for the whole file */
    }
    while (done < size) {
        uint8_t chunk[CHUNK_SIZE];
        uint32_t wanted = size - done < CHUNK_SIZE ? size - done : CHUNK_SIZE;
        if (is_write)
            guest_read(call, buffer + done, chunk, wanted);
        int32_t count = is_write ? file_transfer_out(call, file, chunk, wanted)
                                 : file_transfer_in(call, file, chunk, wanted);
        if (count < 0)
            return count;
        if (!is_write)
            guest_write(call, buffer + done, chunk, (size_t)count);
        done += (uint32_t)count;
        if ((uint32_t)count < wanted)
            break;
    }
    return (int32_t)done;
}

int32_t dos_fread(Call *call)
{
    return transfer(call, false);
}

int32_t dos_fwrite(Call *call)
{
    return transfer(call, true);
}

int32_t dos_fseek(Call *call)
{
    int64_t position = (int32_t)take_long(call);
    int32_t file = file_of(call, take_word(call));
    int32_t length = file < 0 ? file : file_length(call, file);
    if (length < 0)
        return length;
    switch (take_word(call)) {
    case 0: break;
    case 1: position += open_file(call, file)->position; break;
    case 2: position += length; break;
    default: return DOS_INVALID_FUNCTION;
    }
    if (position < 0 || position > length)
        return DOS_OUT_OF_RANGE;
    open_file(call, file)->position = (uint32_t)position;
    return (int32_t)position;
}

int32_t dos_fdatime(Call *call)
{
    uint32_t buffer = take_long(call);
    int32_t file = file_of(call, take_word(call));
    int descriptor = file < 0 ? file : descriptor_of(call, file, false);
    if (descriptor < 0)
        return descriptor;
    if (take_word(call) == 0) {
        struct stat status;
        if (fstat(descriptor, &status) != 0)
            return DOS_READ_FAULT;
        guest_set_long(call, buffer, dos_stamp(status.st_mtime));
        return DOS_OK;
    }
    if (call->folders->read_only)
        return DOS_WRITE_PROTECTED;
    struct timespec times[2] = { { .tv_nsec = UTIME_OMIT },
                                 { .tv_sec = host_time(guest_long(call, buffer)) } };
    return futimens(descriptor, times) == 0 ? DOS_OK : dos_error(errno);
}
