/* The machine's sound as a WAV file. */
#ifndef HOST_WAV_H
#define HOST_WAV_H

#include "machine/machine.h"

typedef struct Wav Wav;

Wav *wav_create(const char *path, Error *error);
bool wav_write(Wav *wav, MachineSound sound, Error *error);
/* Fills in the length and frees `wav`, which may be NULL. Until then, and in a pipe or past 4 GB (six hours),
   the header says "to the end of the file". */
bool wav_close(Wav *wav, Error *error);

#endif
