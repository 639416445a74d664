/* Puts a picture behind the 68000 viewer of roms/viewer. */
#include "media/buffer.h"
#include "media/picture.h"

extern const unsigned char embedded_viewer[];
extern const size_t embedded_viewer_size;

uint8_t *picture_cartridge(const Picture *picture, size_t *size, Error *error)
{
    Buffer cartridge = { 0 };
    buffer_add(&cartridge, embedded_viewer, embedded_viewer_size);
    buffer_add_be16(&cartridge, picture->mode);
    buffer_add(&cartridge, picture->screen, PICTURE_SCREEN_SIZE);
    for (size_t i = 0; i < PICTURE_SPECTRUM_COLOURS; i++)
        buffer_add_be16(&cartridge, picture->colours[i]);
    buffer_add(&cartridge, NULL,
               PICTURE_PALETTE_COLOURS * sizeof(uint16_t)); /* black, below a Spectrum picture */
    if (!buffer_check(&cartridge, error))
        return NULL;
    *size = cartridge.size;
    return cartridge.bytes;
}
