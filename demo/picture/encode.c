/* A Spectrum 512 encoder.

   A line has 48 palette entries, but each is in its register for only a part of the line, so a pixel can
   choose among 16. The line is first dithered to the ST's 512 colours. Then each entry in turn takes the
   colour that most helps the pixels within its reach, given all the others, for a few rounds. What is still
   wrong is handed down to the next line. */
#include <limits.h>
#include <stdbool.h>
#include <stddef.h>

#include "base/bytes.h"
#include "picture.h"

enum {
    GUNS = 3,
    TOP_LEVEL = 7,
    REGISTERS = 16,
    ENTRIES = 48,
    ROUNDS = 3,
    LINE_BYTES = 160,
    BITMAP_SIZE = 32000
};
enum { FINE = 32 }; /* steps between two levels of a gun */

typedef struct {
    int wanted[WIDTH][GUNS]; /* in fine steps */
    uint16_t dithered[WIDTH];
    uint16_t entries[ENTRIES];
} Line;

/* The entry that a register holds while pixel x is drawn. See include/spectrum.inc. */
static int entry_at(int x, int number)
{
    int first_change = 10 * number + (number % 2 ? -5 : 1);
    return number + (x < first_change ? 0 : x < first_change + 160 ? REGISTERS : 2 * REGISTERS);
}

static int level(uint16_t colour, int gun)
{
    return colour >> (8 - 4 * gun) & TOP_LEVEL;
}

static int difference(const Line *line, int x, uint16_t colour)
{
    static const int weights[GUNS] = { 3, 5, 2 };
    int total = 0;
    for (int gun = 0; gun < GUNS; gun++) {
        /* Aiming between the true colour and the dithered one makes a missing colour's stand-in a true
         * neighbour. */
        int error =
            (level(line->dithered[x], gun) * FINE * 3 + line->wanted[x][gun]) / 4 - level(colour, gun) * FINE;
        total += weights[gun] * error * error;
    }
    return total;
}

/* The register that suits pixel x best, leaving one entry out of account. */
static int best_register(const Line *line, int x, int excluded, int *least)
{
    int best = 0;
    *least = INT_MAX;
    for (int number = 0; number < REGISTERS; number++) {
        int entry = entry_at(x, number), error = difference(line, x, line->entries[entry]);
        if (entry != excluded && error < *least) {
            *least = error;
            best = number;
        }
    }
    return best;
}

static void improve_entry(Line *line, int entry)
{
    int reach[WIDTH], error_without[WIDTH], count = 0;
    for (int x = 0; x < WIDTH; x++) {
        if (entry_at(x, entry % REGISTERS) == entry) {
            best_register(line, x, entry, &error_without[count]);
            reach[count++] = x;
        }
    }
    bool tried[0x778] = { false };
    int best_gain = 0;
    for (int candidate = 0; candidate < count; candidate++) {
        uint16_t colour = line->dithered[reach[candidate]];
        if (tried[colour])
            continue;
        tried[colour] = true;
        int gain = 0;
        for (int i = 0; i < count; i++) {
            int saved = error_without[i] - difference(line, reach[i], colour);
            gain += saved > 0 ? saved : 0;
        }
        if (gain > best_gain) {
            best_gain = gain;
            line->entries[entry] = colour;
        }
    }
}

static void dither_line(Line *line, const Image *image, int y, int carried[WIDTH][GUNS])
{
    static const int bayer[4][4] = { { 0, 8, 2, 10 }, { 12, 4, 14, 6 }, { 3, 11, 1, 9 }, { 15, 7, 13, 5 } };
    for (int x = 0; x < WIDTH; x++) {
        line->dithered[x] = 0;
        for (int gun = 0; gun < GUNS; gun++) {
            int wanted = image->pixels[y][x][gun] * TOP_LEVEL * FINE / 255 + carried[x][gun];
            wanted = wanted < 0 ? 0 : wanted > TOP_LEVEL * FINE ? TOP_LEVEL * FINE : wanted;
            line->wanted[x][gun] = wanted;
            line->dithered[x] =
                (uint16_t)(line->dithered[x] << 4 | (wanted + 2 * bayer[y % 4][x % 4] + 1) / FINE);
        }
    }
}

static void store_line(const Line *line, size_t y, uint8_t *spu, int carried[WIDTH][GUNS])
{
    uint8_t *bitmap = spu + (y + 1) * LINE_BYTES;
    for (int x = 0; x < WIDTH; x++) {
        int error, number = best_register(line, x, -1, &error);
        for (int plane = 0; plane < 4; plane++)
            bitmap[x / 16 * 8 + plane * 2 + x / 8 % 2] |= (uint8_t)((number >> plane & 1) << (7 - x % 8));
        uint16_t shown = line->entries[entry_at(x, number)];
        for (int gun = 0; gun < GUNS; gun++)
            carried[x][gun] = (level(line->dithered[x], gun) - level(shown, gun)) * FINE / 3;
    }
    for (size_t entry = 0; entry < ENTRIES; entry++)
        store_be16(spu + BITMAP_SIZE + (y * ENTRIES + entry) * 2, line->entries[entry]);
}

void encode_spectrum(const Image *image, uint8_t spu[SPU_SIZE])
{
    Line line = { 0 };
    int carried[WIDTH][GUNS] = { 0 };
    for (int y = 0; y < HEIGHT; y++) {
        dither_line(&line, image, y, carried);
        for (int round = 0; round < ROUNDS; round++) {
            for (int entry = 0; entry < ENTRIES; entry++) {
                if (entry % REGISTERS != 0) /* colour 0 is also the border, which stays black */
                    improve_entry(&line, entry);
            }
        }
        store_line(&line, (size_t)y, spu, carried);
    }
}
