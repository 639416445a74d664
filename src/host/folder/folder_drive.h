/* What the parts of the host-folder drive share. */
#ifndef HOST_FOLDER_DRIVE_H
#define HOST_FOLDER_DRIVE_H

#include "host/folder/folder.h"
#include "host/folder/folder_protocol.h"
#include "host/folder/folder_tree.h"

enum {
    DOS_OK = 0,
    DOS_WRITE_FAULT = -10,
    DOS_READ_FAULT = -11,
    DOS_WRITE_PROTECTED = -13,
    DOS_FILE_NOT_FOUND = -33,
    DOS_PATH_NOT_FOUND = -34,
    DOS_NO_HANDLES = -35,
    DOS_ACCESS_DENIED = -36,
    DOS_BAD_HANDLE = -37,
    DOS_NO_MEMORY = -39,
    DOS_NOT_SAME_DRIVE = -48,
    DOS_NO_MORE_FILES = -49,
    DOS_OUT_OF_RANGE = -64,
    DOS_NOT_A_PROGRAM = -66,
    DOS_INVALID_FUNCTION = -32,
    DOS_PASS = INT32_MIN, /* not an error: the call is for the ROM */
};

enum {
    DOS_READ_ONLY = 0x01,
    DOS_HIDDEN = 0x02,
    DOS_SYSTEM = 0x04,
    DOS_LABEL = 0x08,
    DOS_FOLDER = 0x10,
    DOS_ARCHIVE = 0x20,
};

enum {
    BASEPAGE_TOP = 4,
    BASEPAGE_TEXT = 8, /* then its size, and the same for the data and the BSS */
    BASEPAGE_DTA = 32,
    BASEPAGE_PARENT = 36,
    BASEPAGE_DRIVE = 55,
    BASEPAGE_SIZE = 256,
};

enum {
    DRIVE_C = 2,
    GUEST_ADDRESS_SPACE = 1 << 24,
    GUEST_PATH_SIZE = 256,
    STANDARD_HANDLES = 6,
    FIRST_HANDLE = 100, /* above any that a ROM gives out, and still positive in a byte */
    HANDLE_COUNT = 28,
    PROCESS_COUNT = 8,
};

/* ---- State: plain data that goes with the machine's. Files are numbered from 1, and 0 is none ---- */

typedef struct {
    char path[FOLDER_PATH_SIZE]; /* C:\GAME\LEVEL.DAT */
    uint32_t position;
    uint8_t is_desktop; /* not the file itself, but the text that starts the program */
} OpenFile;

typedef struct {
    uint32_t owner;
    uint8_t file;
} Handle;

/* Only for a process that has changed something: any other goes by its nearest ancestor's. */
typedef struct {
    uint32_t basepage;
    uint8_t standard_files[STANDARD_HANDLES];
    char folders[FOLDER_DRIVE_LIMIT][FOLDER_PATH_SIZE]; /* \GAME, and nothing for the root */
} Process;

typedef struct {
    uint32_t next_handler, system_shell;
    uint8_t program_is_due;
    OpenFile files[HANDLE_COUNT];
    Handle handles[HANDLE_COUNT];
    Process processes[PROCESS_COUNT];
} FolderState;

/* Opened on demand, so that any state can be loaded. */
typedef struct {
    bool is_open, can_write;
    int descriptor;
} HostFile;

struct Folders {
    Node *roots[FOLDER_DRIVE_LIMIT]; /* by drive, from C: */
    int first_drive;
    bool is_boot_drive, read_only;
    char program[FOLDER_PATH_SIZE];
    FolderState state;
    HostFile host_files[HANDLE_COUNT];
};

/* ---- One call (folder_guest.c) ---- */

typedef struct {
    Folders *folders;
    const FolderMemory *memory;
    uint32_t next_argument, basepage;
} Call;

uint8_t guest_byte(const Call *call, uint32_t address);
uint16_t guest_word(const Call *call, uint32_t address);
uint32_t guest_long(const Call *call, uint32_t address);
void guest_read(const Call *call, uint32_t address, void *bytes, size_t size);
void guest_write(const Call *call, uint32_t address, const void *bytes, size_t size);
void guest_set_word(const Call *call, uint32_t address, uint16_t value);
void guest_set_long(const Call *call, uint32_t address, uint32_t value);
uint16_t guest_tos_version(const Call *call);
uint32_t guest_basepage(const Call *call);

/* Each takes the call's next argument. */
int16_t take_word(Call *call);
uint32_t take_long(Call *call);
void take_path(Call *call, char path[GUEST_PATH_SIZE]);

/* The record that holds for the running process; and one that it may change, or NULL if there is no room. */
const Process *process_current(const Call *call);
Process *process_own(const Call *call);

/* ---- Paths (folder_paths.c) ---- */

typedef struct {
    int drive;
    Node *folder;
    char name[GUEST_PATH_SIZE]; /* what follows the last backslash */
    Node *node;                 /* NULL if there is no such file */
} Place;

Node *drive_root(const Folders *folders, int drive);
int current_drive(const Call *call);
/* DOS_OK if the path's folder exists; DOS_PASS if the drive is not ours. */
int32_t place_find(const Call *call, const char *path, Place *place);
int32_t take_place(Call *call, Place *place);
/* Makes `node` one whose file can be created at `host_path`. */
int32_t place_reserve(const Call *call, Place *place, char host_path[FILE_PATH_SIZE]);
/* The full ST path. False if it is too long. */
bool place_path(int drive, const Node *node, char path[FOLDER_PATH_SIZE]);
int32_t set_current_folder(const Call *call, int drive, const Node *folder);
uint8_t dos_attributes(const Node *node, const struct stat *status);
int32_t dos_error(int host_error);

/* ---- The rest that crosses files ---- */

/* A GEMDOS time in the upper word and date in the lower, in the host's time zone. */
uint32_t dos_stamp(time_t time);
time_t host_time(uint32_t stamp);

void host_file_close(HostFile *file);
/* Closes the host's side of each file that no handle refers to. */
void files_release_unused(Folders *folders);
int standard_file(const Call *call, int handle);
int32_t file_transfer_in(const Call *call, int file, uint8_t *bytes, uint32_t size);
int32_t file_transfer_out(const Call *call, int file, const uint8_t *bytes, uint32_t size);
int32_t file_bytes_left(const Call *call, int file);

enum { DESKTOP_TEXT_SIZE = 8192 };
bool desktop_is_wanted(const Call *call, const Place *place);
size_t desktop_text(const Call *call, const char *path, char text[DESKTOP_TEXT_SIZE]);

int32_t request_start(Call *call);
int32_t request_load(Call *call);
int32_t request_shell(Call *call);

/* ---- GEMDOS ---- */

int32_t dos_character_call(Call *call, unsigned function);
int32_t dos_dfree(Call *call);
int32_t dos_dcreate(Call *call);
int32_t dos_ddelete(Call *call);
int32_t dos_dsetpath(Call *call);
int32_t dos_dgetpath(Call *call);
int32_t dos_fdelete(Call *call);
int32_t dos_fattrib(Call *call);
int32_t dos_frename(Call *call);
int32_t dos_fsfirst(Call *call);
int32_t dos_fsnext(Call *call);
int32_t dos_fcreate(Call *call);
int32_t dos_fopen(Call *call);
int32_t dos_fclose(Call *call);
int32_t dos_fread(Call *call);
int32_t dos_fwrite(Call *call);
int32_t dos_fseek(Call *call);
int32_t dos_fdup(Call *call);
int32_t dos_fforce(Call *call);
int32_t dos_fdatime(Call *call);
int32_t dos_pexec(Call *call);
int32_t dos_pterm(Call *call);

#endif
