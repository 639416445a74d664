/* The host-folder drive's state as bytes. Saved states hold them, so the layout must stay as it is. */
#include <string.h>

#include "base/bytes.h"
#include "host/folder/folder_drive.h"

/* With neither pointer it only counts. */
typedef struct {
    uint8_t *to;
    const uint8_t *from;
    size_t size;
} Stream;

static void pass_bytes(Stream *stream, void *bytes, size_t size)
{
    if (stream->to)
        memcpy(stream->to + stream->size, bytes, size);
    if (stream->from)
        memcpy(bytes, stream->from + stream->size, size);
    stream->size += size;
}

static void pass_long(Stream *stream, uint32_t *value)
{
    uint8_t bytes[4];
    store_be32(bytes, *value);
    pass_bytes(stream, bytes, sizeof bytes);
    *value = load_be32(bytes);
}

static void pass_path(Stream *stream, char path[FOLDER_PATH_SIZE])
{
    pass_bytes(stream, path, FOLDER_PATH_SIZE);
    path[FOLDER_PATH_SIZE - 1] = '\0';
}

static void pass_file_number(Stream *stream, uint8_t *file)
{
    pass_bytes(stream, file, 1);
    if (*file > HANDLE_COUNT)
        *file = 0;
}

static size_t pass_state(Stream stream, FolderState *state)
{
    pass_long(&stream, &state->next_handler);
    pass_long(&stream, &state->system_shell);
    pass_bytes(&stream, &state->program_is_due, 1);
    for (size_t i = 0; i < HANDLE_COUNT; i++) {
        pass_path(&stream, state->files[i].path);
        pass_long(&stream, &state->files[i].position);
        state->files[i].position &= INT32_MAX;
        pass_bytes(&stream, &state->files[i].is_desktop, 1);
        pass_long(&stream, &state->handles[i].owner);
        pass_file_number(&stream, &state->handles[i].file);
    }
    for (Process *process = state->processes; process < state->processes + PROCESS_COUNT; process++) {
        pass_long(&stream, &process->basepage);
        for (size_t i = 0; i < STANDARD_HANDLES; i++)
            pass_file_number(&stream, &process->standard_files[i]);
        for (size_t i = 0; i < FOLDER_DRIVE_LIMIT; i++)
            pass_path(&stream, process->folders[i]);
    }
    return stream.size;
}

size_t folders_state_size(void)
{
    FolderState state = { 0 };
    return pass_state((Stream){ 0 }, &state);
}

void folders_save_state(const Folders *folders, uint8_t *state) // NOLINT(readability-non-const-parameter)
{
    FolderState copy = folders->state;
    pass_state((Stream){ .to = state }, &copy);
}

void folders_load_state(Folders *folders, const uint8_t *state)
{
    FolderState old = folders->state;
    pass_state((Stream){ .from = state }, &folders->state);
    for (size_t i = 0; i < HANDLE_COUNT; i++)
        if (strcmp(old.files[i].path, folders->state.files[i].path) != 0)
            host_file_close(&folders->host_files[i]);
    files_release_unused(folders);
}
