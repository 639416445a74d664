/* Pexec from a host folder. */
#include <stdlib.h>
#include <string.h>

#include "host/folder/folder_drive.h"
#include "media/program.h"

enum {
    PEXEC_LOAD_AND_GO = 0,
    PEXEC_LOAD = 3,
    PEXEC_GO = 4,
    PEXEC_GO_AND_FREE = 6,
    TOS_1_04 = 0x104,
    FAST_RAM_FLAGS = 6,
    FILE_SIZE_LIMIT = 64 << 20, /* with room for symbols */
};

/* Takes a Pexec's name, and reads the file into `bytes`, which the caller frees. */
static int32_t take_program(Call *call, Place *place, uint8_t **bytes, Program *program)
{
    char path[FILE_PATH_SIZE];
    struct stat status;
    Error error;
    size_t size;
    *bytes = NULL;
    int32_t result = take_place(call, place);
    if (result != DOS_OK)
        return result == DOS_PATH_NOT_FOUND ? DOS_FILE_NOT_FOUND : result;
    if (!place->node || !node_locate(place->node, path, &status) || !S_ISREG(status.st_mode))
        return DOS_FILE_NOT_FOUND;
    if (status.st_size > FILE_SIZE_LIMIT)
        return DOS_NOT_A_PROGRAM;
    *bytes = file_read(path, FILE_SIZE_LIMIT, &size, &error);
    if (!*bytes)
        return DOS_READ_FAULT;
    return program_parse(program, *bytes, size, &error) ? DOS_OK : DOS_NOT_A_PROGRAM;
}

/* When the shell starts the user's program, the real desktop files come back. */
static void notice_start(const Call *call, const Place *place)
{
    char path[FOLDER_PATH_SIZE];
    Folders *folders = call->folders;
    if (folders->state.program_is_due && place_path(place->drive, place->node, path) &&
        strcmp(path, folders->program) == 0) {
        folders->state.program_is_due = false;
        set_current_folder(call, place->drive, place->folder);
    }
}

int32_t dos_pexec(Call *call)
{
    int mode = take_word(call);
    if (mode != PEXEC_LOAD_AND_GO && mode != PEXEC_LOAD)
        return DOS_PASS;
    Place place;
    Program program;
    uint8_t *bytes;
    int32_t result = take_program(call, &place, &bytes, &program);
    free(bytes);
    if (result != DOS_OK)
        return result;
    notice_start(call, &place);
    return (int32_t)(FOLDER_ANSWER_EXECUTE | (program.flags & FAST_RAM_FLAGS));
}

/* Memory is mostly clear already, and what is not poked need not be logged. */
static void clear(const Call *call, uint32_t start, uint32_t end)
{
    for (uint32_t address = start; address < end; address++)
        if (guest_byte(call, address) != 0)
            guest_write(call, address, "", 1);
}

static int32_t load(const Call *call, const Program *program, uint32_t basepage)
{
    uint32_t top = guest_long(call, basepage + BASEPAGE_TOP), text = basepage + BASEPAGE_SIZE;
    uint32_t data = text + program->text_size, bss = data + program->data_size, end = bss + program->bss_size;
    if (top > GUEST_ADDRESS_SPACE || basepage > top || end > top)
        return DOS_NO_MEMORY;
    uint8_t *image = malloc(bss - text);
    if (!image)
        return DOS_NO_MEMORY;
    program_relocate(program, image, text);
    guest_write(call, text, image, bss - text);
    free(image);
    clear(call, bss, program->flags & PROGRAM_FAST_LOAD ? end : top);
    const uint32_t layout[] = { text, program->text_size, data, program->data_size, bss, program->bss_size };
    for (uint32_t i = 0; i < COUNT_OF(layout); i++)
        guest_set_long(call, basepage + BASEPAGE_TEXT + 4 * i, layout[i]);
    return DOS_OK;
}

int32_t request_load(Call *call)
{
    uint32_t pexec = take_long(call), basepage = take_long(call);
    call->next_argument = pexec + 2;
    int mode = take_word(call);
    Place place;
    Program program;
    uint8_t *bytes;
    int32_t result = take_program(call, &place, &bytes, &program);
    if (result == DOS_OK)
        result = load(call, &program, basepage);
    free(bytes);
    if (result != DOS_OK || mode == PEXEC_LOAD)
        return result == DOS_PASS ? DOS_FILE_NOT_FOUND : result;
    return guest_tos_version(call) >= TOS_1_04 ? PEXEC_GO_AND_FREE : PEXEC_GO;
}
