/* The ST's MIDI sockets as ports of ALSA's sequencer, under the client name "Lockstep". */
#ifndef HOST_PORTS_ALSA_H
#define HOST_PORTS_ALSA_H

#include <stddef.h>
#include <stdint.h>

#include "base/error.h"

typedef struct AlsaMidi AlsaMidi;

/* For each direction: NULL for no port, "" for one that is not connected, or the address of its peer. NULL if
   there is no sequencer, in this build or on this computer, or no such peer. */
AlsaMidi *alsa_midi_open(const char *source, const char *destination, Error *error);
void alsa_midi_close(AlsaMidi *midi);

size_t alsa_midi_read(AlsaMidi *midi, uint8_t *bytes, size_t limit);
/* A message leaves as soon as its last byte is here. */
void alsa_midi_write(AlsaMidi *midi, uint8_t byte);

#endif
