/* The SingleStepTests 68000 vectors (MIT licence, generated from MAME's microcode-level CPU), from $VECTORS.
   Each runs one instruction. Compared: the registers, the queue, memory, the total time, and the kind,
   function code, address, strobes, data and starting cycle of every bus cycle. Only the data of a read that
   an address error cuts off is not, since nothing drives it.

   Their authors doubt two files, which are compared in full all the same:
   - TAS shows its one long read-modify-write cycle as a read, 2 idle cycles and a write. That is the order
   and the total that the Yacht tables give; we also require both halves to be marked as locked.
   - TRAPV agrees with those tables too: a prefetch, then the frame with no idle cycles before it. */
#include <glob.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <zlib.h>

#include "base/bytes.h"
#include "base/compiler.h"
#include "cpu/bus.h"
#include "support/suite.h"

enum { FILE_COUNT = 127, TESTS_PER_FILE = 2500, MAX_WORDS = 128, MAX_CYCLES = 128, MAX_REPORTS = 3 };
enum { FILE_MAGIC = 0x1A3F5D71, BLOCK_HEADER = 8 };
enum { STATE_USP = 15, STATE_SSP, STATE_SR, STATE_PC, STATE_IR, STATE_IRC, STATE_COUNT };
enum { IDLE, WRITE, READ, MISALIGNED_READ = 4, MISALIGNED_WRITE };

typedef struct {
    uint32_t registers[STATE_COUNT];
    uint32_t word_count;
    struct {
        uint32_t address;
        uint16_t value;
    } words[MAX_WORDS];
} State;

typedef struct {
    uint32_t kind, start, lines, address, data;
} BusCycle;

typedef struct {
    uint32_t duration, count;
    BusCycle cycles[MAX_CYCLES];
} Trace;

typedef struct {
    char name[80];
    State before, after;
    Trace trace;
} Vector;

/* ---- The recording bus ---- */

static Cpu cpu_under_test;
static State memory;
static Trace recorded;
static unsigned polls;

static uint16_t *word_at(uint32_t address)
{
    for (unsigned i = 0; i < memory.word_count; i++)
        if (memory.words[i].address == address)
            return &memory.words[i].value;
    if (memory.word_count == MAX_WORDS)
        ck_abort_msg("too many words touched");
    memory.words[memory.word_count].address = address;
    memory.words[memory.word_count].value = 0;
    return &memory.words[memory.word_count++].value;
}

static uint16_t strobed_bits(unsigned lines)
{
    return (lines & BUS_UPPER ? 0xFF00 : 0) | (lines & BUS_LOWER ? 0x00FF : 0);
}

static void record(Cpu *cpu, unsigned kind, uint32_t address, unsigned lines, uint16_t data)
{
    if (recorded.count < MAX_CYCLES)
        recorded.cycles[recorded.count++] =
            (BusCycle){ kind, (uint32_t)cpu->clock, lines, address, data & strobed_bits(lines) };
    cpu->clock += 4;
}

int32_t cpu_bus_read(Cpu *cpu, uint32_t address, unsigned lines)
{
    uint16_t data = *word_at(address);
    record(cpu, READ, address, lines, data);
    return data;
}

int32_t cpu_bus_write(Cpu *cpu, uint32_t address, unsigned lines, uint16_t data)
{
    uint16_t *word = word_at(address);
    *word = (*word & ~strobed_bits(lines)) | (data & strobed_bits(lines));
    record(cpu, WRITE, address, lines, data);
    return 0;
}

void cpu_bus_misaligned(Cpu *cpu, uint32_t address, unsigned lines, bool write, uint16_t data)
{
    record(cpu, write ? MISALIGNED_WRITE : MISALIGNED_READ, address, lines, data);
}

bool cpu_bus_poll(Cpu *cpu)
{
    cpu->deadline = 0;
    return polls++ == 0;
}

unsigned cpu_bus_acknowledge(Cpu *cpu, unsigned level)
{
    (void)cpu;
    return VECTOR_SPURIOUS + level;
}

void cpu_bus_reset(Cpu *cpu)
{
    (void)cpu;
}

bool cpu_bus_claims_opcode(Cpu *cpu, uint16_t opcode)
{
    (void)cpu, (void)opcode;
    return false;
}

void cpu_bus_will_take_exception(Cpu *cpu, unsigned vector, uint32_t address)
{
    (void)cpu, (void)vector, (void)address;
}

/* ---- The files ---- */

typedef struct {
    const uint8_t *next, *end;
} Reader;

static const uint8_t *take(Reader *reader, size_t size)
{
    if (size > (size_t)(reader->end - reader->next))
        ck_abort_msg("a vector is cut short");
    reader->next += size;
    return reader->next - size;
}

static uint32_t take_number(Reader *reader)
{
    return load_le32(take(reader, 4));
}

static uint32_t take_count(Reader *reader, uint32_t limit)
{
    uint32_t count = take_number(reader);
    if (count >= limit)
        ck_abort_msg("a vector is too long");
    return count;
}

static void take_state(Reader *reader, State *state)
{
    take(reader, BLOCK_HEADER);
    for (unsigned i = 0; i < STATE_COUNT; i++)
        state->registers[i] = take_number(reader);
    state->word_count = take_count(reader, MAX_WORDS);
    for (unsigned i = 0; i < state->word_count; i++) {
        state->words[i].address = take_number(reader);
        state->words[i].value = load_le16(take(reader, 2));
    }
}

static void take_trace(Reader *reader, Trace *trace, bool is_tas)
{
    take(reader, BLOCK_HEADER);
    trace->duration = take_number(reader);
    trace->count = 0;
    uint32_t clock = 0;
    for (uint32_t left = take_count(reader, MAX_CYCLES); left; left--) {
        BusCycle cycle = { .kind = *take(reader, 1), .start = clock };
        clock += take_number(reader);
        if (cycle.kind == IDLE)
            continue;
        cycle.lines = take_number(reader);
        cycle.address = take_number(reader);
        cycle.data = take_number(reader);
        cycle.lines |= take_number(reader) ? BUS_UPPER : 0;
        cycle.lines |= take_number(reader) ? BUS_LOWER : 0;
        cycle.lines |= is_tas && cycle.lines & BUS_DATA ? BUS_LOCKED : 0;
        cycle.data &= cycle.kind == MISALIGNED_READ ? 0 : strobed_bits(cycle.lines);
        trace->cycles[trace->count++] = cycle;
    }
}

static void read_vector(gzFile file, Vector *vector)
{
    static uint8_t block[8192];
    if (gzread(file, block, BLOCK_HEADER) != BLOCK_HEADER || load_le32(block) - BLOCK_HEADER > sizeof block)
        ck_abort_msg("a vector is missing");
    int size = gzread(file, block, load_le32(block) - BLOCK_HEADER);
    Reader reader = { block, block + (size < 0 ? 0 : size) };
    take(&reader, BLOCK_HEADER);
    uint32_t length = take_count(&reader, sizeof vector->name);
    memcpy(vector->name, take(&reader, length), length);
    vector->name[length] = '\0';
    take_state(&reader, &vector->before);
    take_state(&reader, &vector->after);
    take_trace(&reader, &vector->trace, strstr(vector->name, " TAS "));
}

/* ---- One test ---- */

static void run_from(Cpu *cpu, const State *state)
{
    const uint32_t *registers = state->registers;
    memset(cpu, 0, CPU_STATE_SIZE);
    memcpy(cpu->registers, registers, sizeof cpu->registers);
    cpu->other_stack_pointer = registers[STATE_SSP];
    cpu_set_sr(cpu, registers[STATE_SR]);
    cpu_set_pc(cpu, registers[STATE_PC] - 4, registers[STATE_IR], registers[STATE_IRC]);
    memory = *state;
    recorded.count = polls = 0;
    cpu_run(cpu);
}

static bool same(const Vector *vector, bool report, const char *what, uint32_t which, uint32_t actual,
                 uint32_t expected)
{
    if (actual != expected && report)
        (void)fprintf(stderr, "%s: %s %X is %X, not %X\n", vector->name, what, which, actual, expected);
    return actual == expected;
}

static bool passes(const Cpu *cpu, const Vector *vector, bool report)
{
    uint32_t registers[STATE_COUNT];
    memcpy(registers, cpu->registers, sizeof cpu->registers);
    registers[STATE_USP] = cpu_usp(cpu);
    registers[STATE_SSP] = cpu_ssp(cpu);
    registers[STATE_SR] = cpu_sr(cpu);
    /* Their pc is the next address to prefetch, and STOP has not fetched beyond itself. */
    registers[STATE_PC] = cpu_pc(cpu) + (cpu->activity == CPU_STOPPED ? 0 : 4);
    registers[STATE_IR] = cpu->ir;
    registers[STATE_IRC] = cpu->irc;

    bool ok = same(vector, report, "duration", 0, (uint32_t)cpu->clock, vector->trace.duration) &&
              same(vector, report, "cycle count", 0, recorded.count, vector->trace.count);
    for (unsigned i = 0; ok && i < recorded.count; i++) {
        const BusCycle *actual = &recorded.cycles[i], *expected = &vector->trace.cycles[i];
        ok = same(vector, report, "kind of cycle", i, actual->kind, expected->kind) &&
             same(vector, report, "start of cycle", i, actual->start, expected->start) &&
             same(vector, report, "lines of cycle", i, actual->lines, expected->lines) &&
             same(vector, report, "address of cycle", i, actual->address, expected->address) &&
             same(vector, report, "data of cycle", i, actual->data, expected->data);
    }
    for (unsigned i = 0; ok && i < STATE_COUNT; i++)
        ok = same(vector, report, "register", i, registers[i], vector->after.registers[i]);
    for (unsigned i = 0; ok && i < vector->after.word_count; i++) {
        uint32_t address = vector->after.words[i].address;
        ok = same(vector, report, "word at", address, *word_at(address), vector->after.words[i].value);
    }
    return ok;
}

static glob_t files;

START_TEST(every_vector_of_a_file_passes)
{
    const char *path = files.gl_pathv[_i];
    gzFile file = gzopen(path, "rb"); /* which reads plain files too */
    uint8_t header[8];
    ck_assert_msg(file && gzread(file, header, sizeof header) == sizeof header, "cannot read %s", path);
    ck_assert_msg(load_le32(header) == FILE_MAGIC, "%s holds no vectors", path);
    ck_assert_uint_eq(load_le32(header + 4), TESTS_PER_FILE);

    static Vector vector;
    unsigned failures = 0;
    for (unsigned i = 0; i < TESTS_PER_FILE; i++) {
        read_vector(file, &vector);
        run_from(&cpu_under_test, &vector.before);
        failures += !passes(&cpu_under_test, &vector, failures < MAX_REPORTS);
    }
    gzclose(file);
    ck_assert_msg(failures == 0, "%u vectors of %s fail", failures, path);
}
END_TEST

START_TEST(all_the_files_are_there)
{
    ck_assert_msg(files.gl_pathc == FILE_COUNT, "VECTORS holds %zu files of vectors, not %d", files.gl_pathc,
                  FILE_COUNT);
}
END_TEST

/* Takes the folder of files, or a clone of their repository. */
static void find_files(const char *folder)
{
    static const char *const patterns[] = { "*.json.bin", "*.json.bin.gz", "v1/*.json.bin" };
    for (size_t i = 0; i < COUNT_OF(patterns) && files.gl_pathc == 0; i++) {
        char pattern[4096];
        (void)snprintf(pattern, sizeof pattern, "%s/%s", folder, patterns[i]);
        glob(pattern, 0, NULL, &files);
    }
}

Suite *test_suite(void)
{
    TCase *test_case;
    Suite *suite = suite_with_case("68000 vectors", &test_case);
    const char *folder = getenv("VECTORS"), *required = getenv("VECTORS_REQUIRED");
    if (folder && *folder)
        find_files(folder);
    if (files.gl_pathc == 0 && !(required && strcmp(required, "1") == 0)) {
        puts("The 68000 vectors are skipped: set VECTORS to the files of SingleStepTests/m68000.");
        return suite;
    }
    cpu_init(&cpu_under_test);
    tcase_add_test(test_case, all_the_files_are_there);
    tcase_add_loop_test(test_case, every_vector_of_a_file_passes, 0, (int)files.gl_pathc);
    return suite;
}
