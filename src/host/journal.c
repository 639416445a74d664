#include "host/journal.h"

#include <stdlib.h>

#include "base/bytes.h"

enum { INPUT_SIZE = 25, RUN_HEADER_SIZE = 9, ANSWER_SIZE = 5, FIRST_CAPACITY = 4096 };

void journal_free(Journal *journal)
{
    free(journal->bytes);
    *journal = (Journal){ 0 };
}

bool journal_is_replaying(const Journal *journal)
{
    return journal->position < journal->size;
}

void journal_truncate(Journal *journal)
{
    journal->size = journal->position;
}

/* Room for `size` more bytes at the position, or NULL. */
static uint8_t *append(Journal *journal, size_t size)
{
    if (journal->position + size > journal->capacity) {
        size_t capacity = 2 * journal->position + FIRST_CAPACITY;
        uint8_t *bytes = realloc(journal->bytes, capacity);
        if (!bytes) {
            journal->incomplete = true;
            return NULL;
        }
        journal->bytes = bytes;
        journal->capacity = capacity;
    }
    journal->size = journal->position += size;
    return journal->bytes + journal->size - size;
}

void journal_add_input(Journal *journal, Cycles cycle, MachineInput input)
{
    uint8_t *record = append(journal, INPUT_SIZE);
    if (!record)
        return;
    record[0] = 'I';
    store_be32(record + 1, (uint32_t)(cycle >> 32));
    store_be32(record + 5, (uint32_t)cycle);
    store_be32(record + 9, input.kind);
    store_be32(record + 13, (uint32_t)input.which);
    store_be32(record + 17, (uint32_t)input.value);
    store_be32(record + 21, (uint32_t)input.value2);
}

static bool continues_run(const Journal *journal, uint32_t address)
{
    if (!journal->open_run)
        return false;
    const uint8_t *count = journal->bytes + journal->open_run;
    return load_be32(count - 4) + load_be32(count) == address;
}

void journal_add_poke(Journal *journal, uint32_t address, uint8_t value)
{
    if (!continues_run(journal, address)) {
        uint8_t *record = append(journal, RUN_HEADER_SIZE);
        if (!record)
            return;
        record[0] = 'M';
        store_be32(record + 1, address);
        store_be32(record + 5, 0);
        journal->open_run = journal->size - 4;
    }
    uint8_t *byte = append(journal, 1);
    if (!byte)
        return;
    *byte = value;
    uint8_t *count = journal->bytes + journal->open_run;
    store_be32(count, load_be32(count) + 1);
}

void journal_add_answer(Journal *journal, uint32_t answer)
{
    journal->open_run = 0;
    uint8_t *record = append(journal, ANSWER_SIZE);
    if (!record)
        return;
    record[0] = 'A';
    store_be32(record + 1, answer);
}

/* The size of the record at `at` if it is whole and of this kind, or else 0. The bytes may come from a file.
 */
static size_t record_size(const Journal *journal, size_t at, uint8_t kind)
{
    size_t left = journal->size - at;
    if (left < ANSWER_SIZE || journal->bytes[at] != kind)
        return 0;
    uint64_t size = kind == 'I' ? INPUT_SIZE : kind == 'A' ? ANSWER_SIZE : RUN_HEADER_SIZE;
    if (kind == 'M' && left >= RUN_HEADER_SIZE)
        size += load_be32(journal->bytes + at + 5);
    return size <= left ? (size_t)size : 0;
}

static size_t skip_record(const Journal *journal, size_t at)
{
    return record_size(journal, at, 'M') + record_size(journal, at, 'A');
}

static Cycles input_cycle(const uint8_t *record)
{
    return (Cycles)((uint64_t)load_be32(record + 1) << 32 | load_be32(record + 5));
}

Cycles journal_next_input(const Journal *journal)
{
    size_t at = journal->position;
    for (size_t size; (size = skip_record(journal, at)) != 0;)
        at += size;
    return record_size(journal, at, 'I') ? input_cycle(journal->bytes + at) : CYCLES_NEVER;
}

void journal_replay_inputs(Journal *journal, Machine *machine)
{
    while (record_size(journal, journal->position, 'I')) {
        const uint8_t *record = journal->bytes + journal->position;
        if (input_cycle(record) > machine_cycles(machine))
            return;
        journal->position += INPUT_SIZE;
        machine_input(
            machine, (MachineInput){ (MachineInputKind)load_be32(record + 9), (int32_t)load_be32(record + 13),
                                     (int32_t)load_be32(record + 17), (int32_t)load_be32(record + 21) });
    }
}

bool journal_replay_answer(Journal *journal, Machine *machine, uint32_t *answer)
{
    size_t end = journal->position;
    for (size_t size; (size = record_size(journal, end, 'M')) != 0;)
        end += size;
    if (!record_size(journal, end, 'A'))
        return false;

    while (journal->position < end) {
        const uint8_t *record = journal->bytes + journal->position;
        uint32_t address = load_be32(record + 1), count = load_be32(record + 5);
        for (uint32_t i = 0; i < count; i++)
            machine_poke(machine, address + i, record[RUN_HEADER_SIZE + i]);
        journal->position += RUN_HEADER_SIZE + (size_t)count;
    }
    *answer = load_be32(journal->bytes + end + 1);
    journal->position += ANSWER_SIZE;
    return true;
}
