/* The code of others that runs at start-up: in a cartridge, in boot sectors, and left in memory over a reset.
 */
#ifndef BOOT_BOOT_CODE_H
#define BOOT_BOOT_CODE_H

/* Bits of a cartridge program's init address. */
typedef enum {
    CARTRIDGE_BEFORE_INTERRUPTS = 24,
    CARTRIDGE_BEFORE_GEMDOS = 25,
    CARTRIDGE_BEFORE_SCREEN = 26,
    CARTRIDGE_BEFORE_BOOT = 27,
} CartridgeMoment;

void run_cartridge_code(CartridgeMoment moment);
/* Runs the floppy's boot sector, then mounts the hard disks, and sets bootdev. */
void boot_from_disks(void);
void run_resident_programs(void);

#endif
