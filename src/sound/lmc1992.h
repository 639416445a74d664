/* The STE's volume and tone control. */
#ifndef SOUND_LMC1992_H
#define SOUND_LMC1992_H

#include <stdbool.h>
#include <stdint.h>

typedef enum { SIDE_LEFT, SIDE_RIGHT, SIDE_COUNT } Side;

enum { LMC_COMMAND_BITS = 9 };

/* The settings are in steps of 2 dB. */
typedef struct {
    bool ym_mixed;
    int8_t bass, treble;      /* -6 to 6 */
    uint8_t master_cut;       /* 0 to 40 */
    uint8_t cuts[SIDE_COUNT]; /* 0 to 20 */
    int64_t bass_tails[SIDE_COUNT], treble_tails[SIDE_COUNT];
} Lmc1992;

/* Full volume and flat, as every TOS sets it. The real chip's first settings are not known. */
void lmc1992_power_on(Lmc1992 *lmc);
/* Three bits of function and six of value. */
void lmc1992_command(Lmc1992 *lmc, unsigned command);
/* Works in place, at 48 kHz. */
void lmc1992_process(Lmc1992 *lmc, Side side, int32_t *samples, int count);

#endif
