/* From a call's number and the words on its caller's stack to the function that does it. */
#include "gemdos/gemdos.h"

#define WORD(index) ((int16_t)words[index])
#define UNSIGNED(index) (words[index])
#define NUMBER(index) (*(const int32_t *)&words[index])
#define ADDRESS(index) (*(void *const *)&words[index])

enum { MEDIA_CHANGE_RETRIES = 2 };

static int32_t failure;

/* Programs take 0.19 to mean that there is Mxalloc, and ask only then for Fast RAM. */
static int32_t version(void)
{
    enum { TOS_1_04 = 0x104, GEMDOS_0_15 = 0x1500, GEMDOS_0_17 = 0x1700, GEMDOS_0_19 = 0x1900 };
    if (ramvalid == FAST_RAM_VALID && ramtop > FAST_RAM_START)
        return GEMDOS_0_19;
    return sysbase->version == TOS_1_04 ? GEMDOS_0_15 : GEMDOS_0_17;
}

static int32_t call_without_path(const uint16_t *words)
{
    switch (words[0]) {
    case 0x01: return character_read(HANDLE_INPUT, INPUT_ECHOED);
    case 0x02: return character_write(HANDLE_OUTPUT, UNSIGNED(1));
    case 0x03: return character_read(HANDLE_SERIAL, INPUT_RAW);
    case 0x04: return character_write_raw(HANDLE_SERIAL, UNSIGNED(1));
    case 0x05: return character_write_raw(HANDLE_PRINTER, UNSIGNED(1));
    case 0x06: return dos_crawio(UNSIGNED(1));
    case 0x07: return character_read(HANDLE_INPUT, INPUT_RAW);
    case 0x08: return character_read(HANDLE_INPUT, INPUT_QUIET);
    case 0x09: return dos_cconws(ADDRESS(1));
    case 0x0A: return dos_cconrs(ADDRESS(1));
    case 0x0B: return character_can_read(HANDLE_INPUT);
    case 0x0E: gemdos_process->drive = (uint8_t)WORD(1); return Drvmap();
    case 0x10: return character_can_write(HANDLE_OUTPUT);
    case 0x11: return character_can_write(HANDLE_PRINTER);
    case 0x12: return character_can_read(HANDLE_SERIAL);
    case 0x13: return character_can_write(HANDLE_SERIAL);
    case 0x14: return dos_maddalt(NUMBER(1), NUMBER(3));
    case 0x19: return gemdos_process->drive;
    case 0x1A: gemdos_process->dta = ADDRESS(1); return E_OK;
    case 0x2A: return gemdos_now.date;
    case 0x2B: return dos_tsetdate(UNSIGNED(1));
    case 0x2C: return gemdos_now.time;
    case 0x2D: return dos_tsettime(UNSIGNED(1));
    case 0x2F: return (int32_t)gemdos_process->dta;
    case 0x30: return version();
    case 0x3E: return dos_fclose(WORD(1));
    case 0x3F: return dos_fread(WORD(1), NUMBER(2), ADDRESS(4));
    case 0x40: return dos_fwrite(WORD(1), NUMBER(2), ADDRESS(4));
    case 0x42: return dos_fseek(NUMBER(1), WORD(3), WORD(4));
    case 0x44: return dos_mxalloc(NUMBER(1), WORD(3));
    case 0x45: return dos_fdup(WORD(1));
    case 0x46: return dos_fforce(WORD(1), WORD(2));
    case 0x48: return dos_malloc(NUMBER(1));
    case 0x49: return dos_mfree(ADDRESS(1));
    case 0x4A: return dos_mshrink(ADDRESS(2), NUMBER(4));
    case 0x57: return dos_fdatime(ADDRESS(1), WORD(3), WORD(4));
    default: return E_INVALID_FUNCTION;
    }
}

int32_t gemdos_call(const uint16_t *words, const Caller *caller)
{
    switch (words[0]) {
    case 0x00: dos_pterm(0);
    case 0x31: dos_ptermres(NUMBER(1), WORD(3));
    case 0x36: return dos_dfree(ADDRESS(1), WORD(3));
    case 0x39: return dos_dcreate(ADDRESS(1));
    case 0x3A: return dos_ddelete(ADDRESS(1));
    case 0x3B: return dos_dsetpath(ADDRESS(1));
    case 0x3C: return dos_fcreate(ADDRESS(1), UNSIGNED(3));
    case 0x3D: return dos_fopen(ADDRESS(1), WORD(3));
    case 0x41: return dos_fdelete(ADDRESS(1));
    case 0x43: return dos_fattrib(ADDRESS(1), WORD(3), UNSIGNED(4));
    case 0x47: return dos_dgetpath(ADDRESS(1), WORD(3));
    case 0x4B: return dos_pexec(caller, WORD(1), ADDRESS(2), ADDRESS(4), ADDRESS(6));
    case 0x4C: dos_pterm(WORD(1));
    case 0x4E: return dos_fsfirst(ADDRESS(1), UNSIGNED(3));
    case 0x4F: return dos_fsnext();
    case 0x56: return dos_frename(ADDRESS(2), ADDRESS(4));
    default: return call_without_path(words);
    }
}

void gemdos_fail(int32_t error)
{
    failure = error;
    attempt_abandon();
}

/* A call that finds another disk in the drive starts again, on that disk. */
int32_t gemdos_dispatch(const uint16_t *words, const Caller *caller)
{
    for (int retries = MEDIA_CHANGE_RETRIES;; retries--) {
        int32_t result = attempt(words, caller), error = failure;
        if (error == E_OK)
            return result;
        failure = E_OK;
        volume_recover(error);
        program_abandon_load();
        if (error != E_MEDIA_CHANGED || retries == 0)
            return error;
    }
}
