#include "support/fdc_rig.h"

#include <string.h>

#include "media/buffer.h"

enum { YM_SELECT = 0xFF8800, YM_DATA = 0xFF8802, GPIP_PORT = 0xFFFA01, DMA_ADDRESS = 0xFF8609 };

Machine *fdc_rig_create(Disk *disk)
{
    Machine *machine = rig_create(MACHINE_ST);
    machine_insert_disk(machine, 0, disk);
    fdc_select(machine, 0, 0);
    if (disk)
        fdc_run(machine, 0x0B);
    return machine;
}

void fdc_select(Machine *machine, int drive, int side)
{
    rig_write_byte(machine, YM_SELECT, 7);
    rig_write_byte(machine, YM_DATA, 0xFF);
    rig_write_byte(machine, YM_SELECT, 14);
    rig_write_byte(machine, YM_DATA, 7 ^ side ^ (drive == FDC_NO_DRIVE ? 0 : 2 << drive));
}

static void set_mode(Machine *machine, uint16_t mode)
{
    rig_write_word(machine, DMA_MODE_PORT, mode | (machine->disk.dma.mode & DMA_MODE_FROM_RAM));
}

void fdc_set(Machine *machine, Wd1772Register reg, uint8_t value)
{
    set_mode(machine, 0x80 | reg << 1);
    rig_write_word(machine, DMA_DATA_PORT, value);
}

uint8_t fdc_get(Machine *machine, Wd1772Register reg)
{
    set_mode(machine, 0x80 | reg << 1);
    return rig_read_word(machine, DMA_DATA_PORT) & 0xFF;
}

void fdc_prepare_dma(Machine *machine, bool from_ram, uint8_t count)
{
    for (int i = 2; i >= 0; i--)
        rig_write_byte(machine, DMA_ADDRESS + 2 * i, (uint8_t)(FDC_BUFFER >> (16 - 8 * i)));
    rig_write_word(machine, DMA_MODE_PORT, from_ram ? 0x090 : 0x190);
    rig_write_word(machine, DMA_MODE_PORT, from_ram ? 0x190 : 0x090);
    rig_write_word(machine, DMA_DATA_PORT, count);
}

uint32_t fdc_dma_address(Machine *machine)
{
    uint32_t address = 0;
    for (int i = 0; i < 3; i++)
        address = address << 8 | (uint32_t)rig_read_byte(machine, DMA_ADDRESS + 2 * i);
    return address;
}

bool fdc_interrupt(Machine *machine)
{
    return !(rig_read_byte(machine, GPIP_PORT) & 0x20);
}

void fdc_idle(Machine *machine, Cycles length)
{
    for (Cycles end = machine->cpu.clock + length; machine->cpu.clock < end;)
        rig_wait_until(machine, cycles_min(end, machine->cpu.clock + 50000));
}

Cycles fdc_wait(Machine *machine)
{
    Cycles start = machine->cpu.clock, limit = start + 4LL * CPU_HZ;
    while (!fdc_interrupt(machine)) {
        if (machine->cpu.clock > limit)
            return -1;
        fdc_idle(machine, cycles_min(machine->scheduler.due[EVENT_DISK], limit) - machine->cpu.clock);
    }
    return machine->cpu.clock - start;
}

uint8_t fdc_run(Machine *machine, uint8_t command)
{
    fdc_set(machine, WD1772_COMMAND, command);
    if (fdc_wait(machine) < 0)
        ck_abort_msg("command $%02X never ended", command);
    return fdc_get(machine, WD1772_STATUS);
}

uint8_t fdc_seek(Machine *machine, uint8_t track)
{
    fdc_set(machine, WD1772_DATA, track);
    return fdc_run(machine, 0x1B);
}

uint8_t fdc_read_sector(Machine *machine, uint8_t sector, uint8_t *bytes, size_t size)
{
    fdc_prepare_dma(machine, false, 2);
    fdc_set(machine, WD1772_SECTOR, sector);
    uint8_t status = fdc_run(machine, 0x88);
    fdc_copy_buffer(machine, bytes, size);
    return status;
}

uint8_t fdc_write_sector(Machine *machine, uint8_t sector, const uint8_t *bytes)
{
    fdc_fill_buffer(machine, bytes, SECTOR_SIZE);
    fdc_prepare_dma(machine, true, 1);
    fdc_set(machine, WD1772_SECTOR, sector);
    return fdc_run(machine, 0xA8);
}

static void add_run(Buffer *buffer, uint8_t byte, size_t count)
{
    while (count--)
        buffer_add_byte(buffer, byte);
}

uint8_t fdc_format(Machine *machine, uint8_t track, uint8_t side, unsigned sectors, uint8_t size_code)
{
    Buffer commands = { 0 };
    add_run(&commands, 0x4E, 60);
    for (unsigned sector = 1; sector <= sectors; sector++) {
        add_run(&commands, 0, 12);
        buffer_add(&commands, (uint8_t[]){ 0xF5, 0xF5, 0xF5, 0xFE, track, side, sector, size_code, 0xF7 }, 9);
        add_run(&commands, 0x4E, 22);
        add_run(&commands, 0, 12);
        buffer_add(&commands, (uint8_t[]){ 0xF5, 0xF5, 0xF5, 0xFB }, 4);
        add_run(&commands, 0xE5, (size_t)128 << size_code);
        add_run(&commands, 0xF7, 1);
        add_run(&commands, 0x4E, 40);
    }
    add_run(&commands, 0x4E, 7168 - commands.size);
    fdc_fill_buffer(machine, commands.bytes, commands.size);
    buffer_free(&commands);
    fdc_prepare_dma(machine, true, 14);
    return fdc_run(machine, 0xF8);
}

void fdc_fill_buffer(Machine *machine, const uint8_t *bytes, size_t size)
{
    for (size_t i = 0; i < size; i++)
        machine_poke(machine, FDC_BUFFER + i, bytes[i]);
}

void fdc_copy_buffer(const Machine *machine, uint8_t *bytes, size_t size)
{
    for (size_t i = 0; i < size; i++)
        bytes[i] = machine_peek(machine, FDC_BUFFER + i);
}

int acsi_run(Machine *machine, unsigned target, const uint8_t *command, size_t length)
{
    for (size_t i = 0; i < length; i++) {
        set_mode(machine, i ? 0x8A : 0x88);
        rig_write_word(machine, DMA_DATA_PORT, i ? command[i] : target << 5 | command[0]);
        if (i + 1 < length && !fdc_interrupt(machine))
            return -1;
    }
    set_mode(machine, 0);
    if (fdc_wait(machine) < 0)
        return -1;
    set_mode(machine, 0x8A);
    return rig_read_word(machine, DMA_DATA_PORT) & 0xFF;
}

int acsi_transfer_block(Machine *machine, bool write, uint32_t block, uint8_t *bytes)
{
    if (write)
        fdc_fill_buffer(machine, bytes, HARD_BLOCK_SIZE);
    fdc_prepare_dma(machine, write, 1);
    int status =
        acsi_run(machine, 0,
                 (uint8_t[]){ write ? 0x0A : 0x08, block >> 16, block >> 8 & 0xFF, block & 0xFF, 1, 0 }, 6);
    fdc_copy_buffer(machine, bytes, HARD_BLOCK_SIZE);
    return status;
}
