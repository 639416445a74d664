#include "support/rig.h"

#include <string.h>

#include "base/bytes.h"

enum { STOP = 0x4E72, INTERRUPTS_OFF = 0x2700, ROM_SIZE = 0x10000, FRAME_LIMIT = 500 };

static uint8_t memory_configuration(uint32_t ram_size)
{
    enum { MB = 1024 * 1024 };
    return ram_size == 4 * MB ? 0x0A : ram_size >= 2 * MB ? 0x09 : 0x05;
}

Machine *rig_create_with(MachineConfig config)
{
    static uint8_t rom[ROM_SIZE];
    bool ste = config.model == MACHINE_STE || config.model == MACHINE_MEGA_STE;
    uint32_t rom_start = ste ? 0xE00000 : 0xFC0000;
    store_be32(rom, RIG_STACK);
    store_be32(rom + 4, rom_start + 12);
    store_be16(rom + 12, STOP);
    store_be16(rom + 14, INTERRUPTS_OFF);
    ck_assert_uint_le(config.rom_size, ROM_SIZE - RIG_ROM_CODE_OFFSET);
    if (config.rom_size)
        memcpy(rom + RIG_ROM_CODE_OFFSET, config.rom, config.rom_size);
    config.rom = rom;
    config.rom_size = sizeof rom;
    config.ram_size = config.ram_size ? config.ram_size : 1024 * 1024;
    config.wake_state = config.wake_state ? config.wake_state : 3;

    Error error;
    Machine *machine = machine_create(&config, &error);
    ck_assert_msg(machine, "%s", error.text);
    rig_write_byte(machine, 0xFF8001, memory_configuration(config.ram_size));
    rig_write_byte(machine, 0xFF8201, RIG_SCREEN >> 16);
    rig_write_byte(machine, 0xFF820A, 2);
    rig_write_byte(machine, 0xFF8260, config.monochrome ? 2 : 0);
    if (config.model == MACHINE_MEGA_STE) {
        rig_write_byte(machine, 0xFF8E01, 0x14);
        rig_write_byte(machine, 0xFF8E0D, 0x60);
    }
    rig_run_frames(machine, 2);
    return machine;
}

Machine *rig_create(MachineModel model)
{
    return rig_create_with((MachineConfig){ .model = model });
}

void rig_load(Machine *machine, uint32_t address, const uint16_t *words, size_t count)
{
    for (size_t i = 0; i < count; i++, address += 2) {
        machine_poke(machine, address, (uint8_t)(words[i] >> 8));
        machine_poke(machine, address + 1, (uint8_t)words[i]);
    }
}

void rig_jump(Machine *machine, uint32_t address)
{
    cpu_set_pc(&machine->cpu, address, rig_peek_word(machine, address), rig_peek_word(machine, address + 2));
    machine->cpu.activity = CPU_RUNNING;
}

void rig_run_code(Machine *machine, const uint16_t *words, size_t count)
{
    rig_load(machine, RIG_CODE, words, count);
    rig_load(machine, RIG_CODE + 2 * (uint32_t)count, (const uint16_t[]){ STOP, INTERRUPTS_OFF }, 2);
    rig_jump(machine, RIG_CODE);
    for (int frame = 0; machine->cpu.activity == CPU_RUNNING || machine->cpu.interrupt_mask < 7; frame++) {
        ck_assert_msg(frame < FRAME_LIMIT, "the code did not stop; it is at $%06X", cpu_pc(&machine->cpu));
        if (machine_run_frame(machine) == MACHINE_EXITED || machine_is_halted(machine))
            return;
    }
}

void rig_run_frames(Machine *machine, int count)
{
    for (int frame = 0; frame < count; frame++)
        machine_run_frame(machine);
}

uint16_t rig_peek_word(const Machine *machine, uint32_t address)
{
    return (uint16_t)(machine_peek(machine, address) << 8 | machine_peek(machine, address + 1));
}

uint32_t rig_peek_long(const Machine *machine, uint32_t address)
{
    return (uint32_t)rig_peek_word(machine, address) << 16 | rig_peek_word(machine, address + 2);
}

void rig_wait_until(Machine *machine, Cycles time)
{
    if (time < machine->cpu.clock)
        ck_abort_msg("that time is %d cycles past", (int)(machine->cpu.clock - time));
    board_run_events(machine, time);
    machine->cpu.clock = time;
    if (machine->frame_ended)
        sound_wiring_end_frame(machine, time);
    machine->frame_ended = false;
}

Cycles rig_wait_for_line(Machine *machine, int line)
{
    BeamPosition beam;
    do {
        rig_wait_until(machine, machine->cpu.clock + 2 - machine->cpu.clock % 2);
        beam = machine_beam(machine);
    } while (beam.line != line || beam.cycle != 0);
    return machine->cpu.clock;
}

void rig_aim_at(Machine *machine, Cycles time)
{
    rig_wait_until(machine, time - 4);
}

static unsigned byte_lines(uint32_t address)
{
    return BUS_SUPERVISOR | BUS_DATA | (address & 1 ? BUS_LOWER : BUS_UPPER);
}

int32_t rig_read_byte(Machine *machine, uint32_t address)
{
    int32_t data = cpu_bus_read(&machine->cpu, address & ~1U, byte_lines(address));
    return data == BUS_ERROR ? data : (address & 1 ? data : data >> 8) & 0xFF;
}

int32_t rig_read_word(Machine *machine, uint32_t address)
{
    int32_t data = cpu_bus_read(&machine->cpu, address, BUS_SUPERVISOR | BUS_DATA | BUS_WORD);
    return data == BUS_ERROR ? data : data & ~BUS_STEADY;
}

int32_t rig_write_byte(Machine *machine, uint32_t address, uint8_t value)
{
    return cpu_bus_write(&machine->cpu, address & ~1U, byte_lines(address), value * 0x0101);
}

int32_t rig_write_word(Machine *machine, uint32_t address, uint16_t value)
{
    return cpu_bus_write(&machine->cpu, address, BUS_SUPERVISOR | BUS_DATA | BUS_WORD, value);
}

uint16_t rig_pixel(const Machine *machine, int x, int y)
{
    MachinePicture picture = machine_picture(machine);
    return picture.pixels[y * picture.stride + x];
}
