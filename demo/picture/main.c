/* Writes the picture to standard output, as an SPU file. */
#include <stdio.h>

#include "picture.h"

int main(void)
{
    static Image image;
    static uint8_t spu[SPU_SIZE];
    trace_scene(&image);
    encode_spectrum(&image, spu);
    return fwrite(spu, sizeof spu, 1, stdout) != 1 || fflush(stdout) != 0;
}
