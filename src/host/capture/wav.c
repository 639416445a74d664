#include "host/capture/wav.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/bytes.h"

enum { HEADER_SIZE = 44, FORMAT_SIZE = 16, FORMAT_PCM = 1, CHANNELS = 2, SAMPLE_BITS = 16, PAIR_SIZE = 4 };

#define UNKNOWN_LENGTH (UINT32_MAX - HEADER_SIZE - 3)

struct Wav {
    FILE *file;
    uint64_t length;
    char path[];
};

static void write_header(FILE *file, uint32_t length)
{
    uint8_t header[HEADER_SIZE + 1] = "RIFF....WAVEfmt ....................data....";
    store_le32(header + 4, HEADER_SIZE - 8 + length);
    store_le32(header + 16, FORMAT_SIZE);
    store_le16(header + 20, FORMAT_PCM);
    store_le16(header + 22, CHANNELS);
    store_le32(header + 24, MACHINE_SAMPLE_RATE);
    store_le32(header + 28, MACHINE_SAMPLE_RATE * PAIR_SIZE);
    store_le16(header + 32, PAIR_SIZE);
    store_le16(header + 34, SAMPLE_BITS);
    store_le32(header + 40, length);
    fwrite(header, 1, HEADER_SIZE, file);
}

Wav *wav_create(const char *path, Error *error)
{
    size_t path_size = strlen(path) + 1;
    Wav *wav = calloc(1, sizeof *wav + path_size);
    if (wav)
        wav->file = fopen(path, "wb");
    if (!wav || !wav->file) {
        error_set(error, "%s: %s", path, strerror(errno));
        free(wav);
        return NULL;
    }
    memcpy(wav->path, path, path_size);
    write_header(wav->file, UNKNOWN_LENGTH);
    return wav;
}

bool wav_write(Wav *wav, MachineSound sound, Error *error)
{
    uint8_t block[4096];
    for (size_t next = 0; next < sound.count * CHANNELS;) {
        size_t size = 0;
        for (; size < sizeof block && next < sound.count * CHANNELS; size += 2)
            store_le16(block + size, (uint16_t)sound.samples[next++]);
        if (fwrite(block, 1, size, wav->file) != size)
            return error_set(error, "%s: %s", wav->path, strerror(errno));
        wav->length += size;
    }
    return true;
}

bool wav_close(Wav *wav, Error *error)
{
    if (!wav)
        return true;
    bool written = fflush(wav->file) == 0;
    if (written && wav->length < UNKNOWN_LENGTH && fseek(wav->file, 0, SEEK_SET) == 0)
        write_header(wav->file, (uint32_t)wav->length);
    written = (fclose(wav->file) == 0 && written) || error_set(error, "%s: %s", wav->path, strerror(errno));
    free(wav);
    return written;
}
