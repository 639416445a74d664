#include "machine/sound_wiring.h"

#include "machine/board.h"

/* The STE's sound has a crystal of its own; the ST's runs from the CPU's clock. */
enum { STE_OSCILLATOR_HZ = 8010613 };

static int64_t oscillator_clock(const Machine *machine, Cycles now)
{
    if (!machine->model.ste)
        return now;
    return now / CPU_HZ * STE_OSCILLATOR_HZ + now % CPU_HZ * STE_OSCILLATOR_HZ / CPU_HZ;
}

static void run_ym(Machine *machine, Ticks end)
{
    SoundWiring *sound = &machine->sound;
    Ticks start = sound->ym_output.now;
    if (end > start)
        ym_output_run(&sound->ym_output, &sound->ym, &machine->sound_output.decay,
                      track_at(&sound->mixer.ym, (int)(start - sound->mixer.block_start)),
                      (int)(end - start));
}

static void finish_block(Machine *machine, Ticks end)
{
    SoundWiring *sound = &machine->sound;
    SoundOutput *output = &machine->sound_output;
    run_ym(machine, end);
    int count = sound->pair_count;
    count += mixer_finish_block(&sound->mixer, &output->kernel, end, &output->pairs[2 * count]);
    sound->pair_count = count < SOUND_MOST_PAIRS ? count : SOUND_MOST_PAIRS;
}

/* Finishes the blocks that are full, and returns the present tick. */
static Ticks advance(Machine *machine, Cycles now)
{
    SoundWiring *sound = &machine->sound;
    sound->clock = cycles_max(sound->clock, oscillator_clock(machine, now));
    Ticks tick = sound->clock / CLOCKS_PER_TICK;
    while (tick - sound->mixer.block_start > TRACK_BLOCK)
        finish_block(machine, sound->mixer.block_start + TRACK_BLOCK);
    return tick;
}

static void wire_ports(Machine *machine, uint8_t old_a, uint8_t old_b, Cycles now)
{
    uint8_t port_a = ym_port(&machine->sound.ym, YM_PORT_A);
    uint8_t port_b = ym_port(&machine->sound.ym, YM_PORT_B);
    if (port_a != old_a)
        disk_wiring_select(machine, port_a, now);
    if (port_a != old_a || port_b != old_b)
        serial_wiring_set_ports(machine, port_a, port_b, now);
}

void sound_wiring_power_on(Machine *machine)
{
    SoundWiring *sound = &machine->sound;
    bool ste = machine->model.ste;
    resampler_kernel_init(&machine->sound_output.kernel);
    ym_decay_init(&machine->sound_output.decay);
    mixer_power_on(&sound->mixer, ste, ste ? STE_OSCILLATOR_HZ : CPU_HZ);
    ym_reset(&sound->ym, 0);
    sound->ym_output = (YmOutput){ .filtered = !ste };
    board_schedule(machine, EVENT_SOUND, CYCLES_NEVER);
    mfp_wiring_set_line(machine, MFP_LINE_MONITOR, !machine->config.monochrome, 0);
}

void sound_wiring_reset(Machine *machine, Cycles now)
{
    SoundWiring *sound = &machine->sound;
    uint8_t old_a = ym_port(&sound->ym, YM_PORT_A);
    uint8_t old_b = ym_port(&sound->ym, YM_PORT_B);
    Ticks tick = advance(machine, now);
    run_ym(machine, tick);
    ym_reset(&sound->ym, tick);
    ym_output_follow(&sound->ym_output, &sound->ym, sound->clock % CLOCKS_PER_TICK);
    wire_ports(machine, old_a, old_b, now);
}

void sound_wiring_on_event(Machine *machine, Cycles due)
{
    (void)due;
    board_schedule(machine, EVENT_SOUND, CYCLES_NEVER);
}

uint8_t sound_wiring_read_ym(const Machine *machine, bool data_port)
{
    return data_port ? 0xFF : ym_read(&machine->sound.ym);
}

static void store_to_ym(Machine *machine, uint8_t value, Cycles now)
{
    SoundWiring *sound = &machine->sound;
    Ticks tick = advance(machine, now);
    run_ym(machine, tick);
    ym_write(&sound->ym, value, tick);
    ym_output_follow(&sound->ym_output, &sound->ym, sound->clock % CLOCKS_PER_TICK);
}

void sound_wiring_write_ym(Machine *machine, bool data_port, uint8_t value, Cycles now)
{
    Ym *ym = &machine->sound.ym;
    if (!data_port) {
        ym_select(ym, value);
    } else if (ym->selected != YM_MIXER && ym->selected < YM_PORT_A) {
        store_to_ym(machine, value, now);
    } else {
        uint8_t old_a = ym_port(ym, YM_PORT_A);
        uint8_t old_b = ym_port(ym, YM_PORT_B);
        store_to_ym(machine, value, now);
        wire_ports(machine, old_a, old_b, now);
    }
}

uint16_t sound_wiring_peek_dma(const Machine *machine, uint32_t address)
{
    (void)machine, (void)address;
    return 0;
}

uint16_t sound_wiring_read_dma(Machine *machine, uint32_t address, Cycles now)
{
    (void)now;
    return sound_wiring_peek_dma(machine, address);
}

void sound_wiring_write_dma(Machine *machine, uint32_t address, unsigned lines, uint16_t data, Cycles now)
{
    (void)machine, (void)address, (void)lines, (void)data, (void)now;
}

void sound_wiring_end_frame(Machine *machine, Cycles now)
{
    finish_block(machine, advance(machine, now));
    machine->sound_output.finished_count = machine->sound.pair_count;
    machine->sound.pair_count = 0;
}

MachineSound machine_sound(const Machine *machine)
{
    return (MachineSound){ machine->sound_output.pairs, machine->sound_output.finished_count };
}
