/* Makes the demo's Spectrum 512 picture on the host. So that every host makes the same one, the only
   floating-point operations are those that IEEE 754 rounds exactly, and the build forbids fusing them. */
#ifndef DEMO_PICTURE_H
#define DEMO_PICTURE_H

#include <stdint.h>

enum { WIDTH = 320, HEIGHT = 199, SPU_SIZE = 51104 };

typedef struct {
    uint8_t pixels[HEIGHT][WIDTH][3]; /* red, green and blue, from 0 to 255 */
} Image;

void trace_scene(Image *image);
/* `spu` must be all zeros. */
void encode_spectrum(const Image *image, uint8_t spu[SPU_SIZE]);

#endif
