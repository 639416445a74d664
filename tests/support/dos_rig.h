/* A machine with the built-in ROM and host folders. $TEST_TOS names another ROM, to prove the tests by. */
#ifndef TESTS_SUPPORT_DOS_RIG_H
#define TESTS_SUPPORT_DOS_RIG_H

#include "host/folder/folder.h"
#include "machine/machine.h"

typedef struct {
    Machine *machine;
    Folders *folders;
    char messages[2048], console[2048];
} DosRig;

/* `folder` and `program` may be NULL. What is 0 in `config` becomes 1 MB and wake state 3, and a ROM. */
void dos_rig_start(DosRig *rig, MachineConfig config, const char *folder, const char *program);
void dos_rig_stop(DosRig *rig);
/* Until the text is in the messages or on the console. Fails the test if that takes more than `frames`. */
void dos_rig_run_until(DosRig *rig, const char *text, int frames);
void dos_rig_run(DosRig *rig, int frames);
/* From a .st file, for disk_destroy(). */
Disk *dos_rig_load_floppy(const char *path);

#endif
