#include "disk/format.h"

#include <string.h>

#include "disk/checksum.h"

enum {
    ID_GAP = 22,
    DATA_LEAD_IN = 12,
    MARK_SIZE = SYNC_COUNT + 1,
    /* A sector whose ID comes just before the index has its data this far into the next turn. */
    OVERHANG = ID_SIZE + DATA_MARK_WINDOW + 1 + SECTOR_SIZE_LIMIT + CRC_SIZE,
    CAPACITY = 32 * 1024,
};

typedef struct {
    uint8_t bytes[CAPACITY];
    bool is_sync[CAPACITY]; /* an $A1 with a clock bit missing */
    unsigned count, length;
    uint16_t crc;
} Writer;

typedef struct {
    unsigned index_gap, lead_in, sector_gap;
} Gaps;

static const Gaps tos_gaps = { 60, 12, 40 }, eleven_sector_gaps = { 3, 2, 2 };

/* Clears only what the track will use: every disk that is opened starts 160 of these. */
static void start(Writer *writer, unsigned byte_cycles)
{
    writer->count = writer->crc = 0;
    writer->length = TRACK_TURN_CYCLES / byte_cycles;
    memset(writer->is_sync, 0, writer->length + 1);
}

static void put(Writer *writer, uint8_t byte)
{
    if (writer->count < writer->length)
        writer->bytes[writer->count++] = byte;
    writer->crc = crc_add(writer->crc, byte);
}

/* For gaps, which no CRC covers. */
static void put_run(Writer *writer, uint8_t byte, unsigned count)
{
    unsigned room = writer->length - writer->count, kept = count < room ? count : room;
    memset(writer->bytes + writer->count, byte, kept);
    writer->count += kept;
}

static void put_sync(Writer *writer)
{
    writer->is_sync[writer->count] = true;
    put(writer, SYNC_BYTE);
    writer->crc = CRC_AFTER_SYNCS;
}

static void put_crc(Writer *writer)
{
    uint16_t crc = writer->crc;
    put(writer, crc >> 8);
    put(writer, crc & 0xFF);
}

/* The field must fit. */
static void put_field(Writer *writer, uint8_t mark, const uint8_t *bytes, unsigned count)
{
    for (int i = 0; i < SYNC_COUNT; i++)
        put_sync(writer);
    put(writer, mark);
    memcpy(writer->bytes + writer->count, bytes, count);
    writer->count += count;
    writer->crc = crc_of_field(mark, bytes, count);
    put_crc(writer);
}

static bool follows_syncs(const Writer *writer, unsigned at)
{
    return at >= SYNC_COUNT && writer->is_sync[at - 1] && writer->is_sync[at - 2] && writer->is_sync[at - 3];
}

static Sector sector_at(const Writer *writer, unsigned id, unsigned byte_cycles)
{
    const uint8_t *bytes = writer->bytes;
    unsigned id_end = id + ID_SIZE;
    Sector sector = { .data = id_end + ID_TO_DATA_BYTES, .flags = SECTOR_NO_DATA };
    memcpy(sector.id, bytes + id, ID_SIZE);
    for (unsigned mark = id_end + SYNC_COUNT; mark <= id_end + DATA_MARK_WINDOW; mark++) {
        if (follows_syncs(writer, mark) && is_data_mark(bytes[mark])) {
            sector.data = mark + 1;
            bool bad = crc_of_field(bytes[mark], bytes + sector.data, sector_size(&sector) + CRC_SIZE) != 0;
            sector.flags = (bad ? SECTOR_BAD_DATA : 0) | (is_deleted_mark(bytes[mark]) ? SECTOR_DELETED : 0);
            break;
        }
    }
    if (crc_of_field(bytes[id - 1], sector.id, ID_SIZE) != 0)
        sector.flags |= SECTOR_BAD_ID;
    sector.id_time = id * byte_cycles;
    sector.data_time = sector.data * byte_cycles;
    return sector;
}

static DiskTrack *finish(Writer *writer, unsigned byte_cycles, bool high_density)
{
    unsigned length = writer->length, count = 0;
    put_run(writer, GAP_BYTE, length - writer->count);
    memcpy(writer->bytes + length, writer->bytes, OVERHANG);
    memcpy(writer->is_sync + length, writer->is_sync, OVERHANG);

    Sector sectors[TRACK_SECTOR_LIMIT];
    for (unsigned mark = 0; count < TRACK_SECTOR_LIMIT;) {
        const bool *sync = memchr(writer->is_sync + mark, true, length - 2 - mark);
        if (!sync)
            break;
        mark = (unsigned)(sync - writer->is_sync) + 1;
        if (follows_syncs(writer, mark) && is_id_mark(writer->bytes[mark]))
            sectors[count++] = sector_at(writer, mark + 1, byte_cycles);
    }

    DiskTrack *track = track_create(length + OVERHANG, count, 0);
    if (!track)
        return NULL;
    track->length = length;
    track->byte_cycles = byte_cycles;
    track->high_density = high_density;
    memcpy(track->bytes, writer->bytes, track->size);
    memcpy(track->sectors, sectors, count * sizeof(Sector));
    return track;
}

DiskTrack *format_from_commands(const uint8_t *commands, unsigned count, bool high_density)
{
    unsigned byte_cycles = TRACK_BYTE_CYCLES >> high_density;
    Writer writer;
    start(&writer, byte_cycles);
    bool literal = false;
    for (unsigned i = 0; i < count; i++) {
        bool writes_crc = !literal && commands[i] == FORMAT_WRITE_CRC;
        if (writes_crc)
            put_crc(&writer);
        else if (!literal && commands[i] == FORMAT_WRITE_SYNC)
            put_sync(&writer);
        else if (!literal && commands[i] == FORMAT_WRITE_INDEX_SYNC)
            put(&writer, INDEX_SYNC_BYTE);
        else
            put(&writer, commands[i]);
        literal = writes_crc;
    }
    return finish(&writer, byte_cycles, high_density);
}

DiskTrack *format_standard(unsigned cylinder, unsigned side, const uint8_t *data, unsigned count)
{
    /* Eleven sectors leave no time for a command between one and the next. */
    bool interleaved = count == 11;
    bool high_density = count >= FORMAT_HIGH_DENSITY_SECTORS;
    Gaps gaps = interleaved ? eleven_sector_gaps : tos_gaps;
    unsigned pitch =
        gaps.lead_in + MARK_SIZE + ID_SIZE + ID_TO_DATA_BYTES + SECTOR_SIZE + CRC_SIZE + gaps.sector_gap;
    unsigned byte_cycles =
        cycles_min(TRACK_BYTE_CYCLES >> high_density, TRACK_TURN_CYCLES / (gaps.index_gap + count * pitch));

    Writer writer;
    start(&writer, byte_cycles);
    put_run(&writer, GAP_BYTE, gaps.index_gap);
    for (unsigned slot = 0; slot < count; slot++) {
        unsigned index = interleaved ? slot / 2 + slot % 2 * (count + 1) / 2 : slot;
        uint8_t id[] = { cylinder, side, index + 1, SECTOR_SIZE_CODE };
        put_run(&writer, 0, gaps.lead_in);
        put_field(&writer, MARK_ID, id, sizeof id);
        put_run(&writer, GAP_BYTE, ID_GAP);
        put_run(&writer, 0, DATA_LEAD_IN);
        put_field(&writer, MARK_DATA, data + (size_t)index * SECTOR_SIZE, SECTOR_SIZE);
        put_run(&writer, GAP_BYTE, gaps.sector_gap);
    }
    return finish(&writer, byte_cycles, high_density);
}
