/* Collects a machine's sound and measures it. */
#ifndef TESTS_SOUND_LISTENER_H
#define TESTS_SOUND_LISTENER_H

#include <math.h>

#include "machine/machine.h"

enum {
    LISTENER_SKIP = 4096, /* while the coupling capacitor settles */
    LISTENER_LENGTH = 8192,
    LISTENER_FRAMES = 14, /* at 50 Hz, enough for both */
};

#define BIN_HZ ((double)MACHINE_SAMPLE_RATE / LISTENER_LENGTH)

typedef struct {
    size_t count;
    int16_t sides[2][LISTENER_SKIP + LISTENER_LENGTH];
} Listener;

/* The square of the amplitude in each bin. */
typedef struct {
    double power[LISTENER_LENGTH / 2];
} Spectrum;

static inline bool listener_is_full(const Listener *listener)
{
    return listener->count == LISTENER_SKIP + LISTENER_LENGTH;
}

static inline void listener_take(Listener *listener, MachineSound sound)
{
    for (size_t i = 0; i < sound.count && !listener_is_full(listener); i++, listener->count++)
        for (int side = 0; side < 2; side++)
            listener->sides[side][listener->count] = sound.samples[2 * i + side];
}

static inline void fourier(const double *input, int stride, int length, double *real, double *imaginary)
{
    if (length == 1) {
        *real = *input;
        *imaginary = 0;
        return;
    }
    int half = length / 2;
    fourier(input, 2 * stride, half, real, imaginary);
    fourier(input + stride, 2 * stride, half, real + half, imaginary + half);
    for (int i = 0; i < half; i++) {
        double c = cos(M_PI * i / half), s = -sin(M_PI * i / half);
        double x = c * real[half + i] - s * imaginary[half + i];
        double y = s * real[half + i] + c * imaginary[half + i];
        real[half + i] = real[i] - x;
        imaginary[half + i] = imaginary[i] - y;
        real[i] += x;
        imaginary[i] += y;
    }
}

/* Under a Blackman-Harris window, which spreads a tone over this many bins each way. */
enum { LOBE_BINS = 5 };

static inline Spectrum spectrum_of(const Listener *listener, int side)
{
    static double windowed[LISTENER_LENGTH], real[LISTENER_LENGTH], imaginary[LISTENER_LENGTH];
    double energy = 0;
    for (int i = 0; i < LISTENER_LENGTH; i++) {
        double x = 2 * M_PI * i / LISTENER_LENGTH;
        double window = 0.35875 - 0.48829 * cos(x) + 0.14128 * cos(2 * x) - 0.01168 * cos(3 * x);
        windowed[i] = window * listener->sides[side][LISTENER_SKIP + i];
        energy += window * window;
    }
    fourier(windowed, 1, LISTENER_LENGTH, real, imaginary);
    Spectrum spectrum;
    for (int i = 0; i < LISTENER_LENGTH / 2; i++)
        spectrum.power[i] =
            4 * (real[i] * real[i] + imaginary[i] * imaginary[i]) / (energy * LISTENER_LENGTH);
    return spectrum;
}

static inline double amplitude_at(const Spectrum *spectrum, double hz)
{
    double power = 0;
    for (int i = -LOBE_BINS; i <= LOBE_BINS; i++)
        power += spectrum->power[lround(hz / BIN_HZ) + i];
    return sqrt(power);
}

/* Of the strongest tone. */
static inline double pitch(const Spectrum *spectrum)
{
    int peak = LOBE_BINS;
    for (int i = LOBE_BINS; i < LISTENER_LENGTH / 2 - LOBE_BINS; i++)
        peak = spectrum->power[i] > spectrum->power[peak] ? i : peak;
    double moment = 0, power = 0;
    for (int i = peak - LOBE_BINS; i <= peak + LOBE_BINS; i++) {
        moment += i * spectrum->power[i];
        power += spectrum->power[i];
    }
    return moment / power * BIN_HZ;
}

static inline double decibels(double ratio)
{
    return 20 * log10(ratio);
}

/* All from 100 Hz to 18 kHz that is no harmonic of `hz`, in decibels against that tone. */
static inline double inharmonic_decibels(const Spectrum *spectrum, double hz)
{
    double power = 0;
    for (int i = (int)(100 / BIN_HZ); i < (int)(18000 / BIN_HZ); i++)
        if (fabs(remainder(i * BIN_HZ, hz)) > LOBE_BINS * BIN_HZ)
            power += spectrum->power[i];
    return decibels(sqrt(power) / amplitude_at(spectrum, hz));
}

#endif
