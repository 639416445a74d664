/* The disk registers, driven over the bus as a program would. */
#ifndef TESTS_SUPPORT_FDC_RIG_H
#define TESTS_SUPPORT_FDC_RIG_H

#include "support/rig.h"

enum { FDC_BUFFER = 0x20000, FDC_MILLISECOND = 8000, FDC_NO_DRIVE = -1 };
enum { DMA_DATA_PORT = 0xFF8604, DMA_MODE_PORT = 0xFF8606 };

/* An ST with the disk in drive A, selected, on track 0 and up to speed. */
Machine *fdc_rig_create(Disk *disk);
void fdc_select(Machine *machine, int drive, int side);
void fdc_set(Machine *machine, Wd1772Register reg, uint8_t value);
uint8_t fdc_get(Machine *machine, Wd1772Register reg);

/* Resets the DMA chip and aims it at FDC_BUFFER. */
void fdc_prepare_dma(Machine *machine, bool from_ram, uint8_t count);
uint32_t fdc_dma_address(Machine *machine);

bool fdc_interrupt(Machine *machine);
void fdc_idle(Machine *machine, Cycles length);
/* How long the interrupt took, or -1 if it has not come in four seconds. */
Cycles fdc_wait(Machine *machine);
/* These run to the end, and return the status. */
uint8_t fdc_run(Machine *machine, uint8_t command);
uint8_t fdc_seek(Machine *machine, uint8_t track);
uint8_t fdc_read_sector(Machine *machine, uint8_t sector, uint8_t *bytes, size_t size);
uint8_t fdc_write_sector(Machine *machine, uint8_t sector, const uint8_t *bytes);
/* Write Track in TOS's layout, with sectors full of $E5. */
uint8_t fdc_format(Machine *machine, uint8_t track, uint8_t side, unsigned sectors, uint8_t size_code);

void fdc_fill_buffer(Machine *machine, const uint8_t *bytes, size_t size);
void fdc_copy_buffer(const Machine *machine, uint8_t *bytes, size_t size);

/* Sends a command, with the DMA chip prepared already. Returns the status, or -1 if nothing answers. */
int acsi_run(Machine *machine, unsigned target, const uint8_t *command, size_t length);
int acsi_transfer_block(Machine *machine, bool write, uint32_t block, uint8_t *bytes);

#endif
