#include "sound/dma_sound.h"

enum { ADDRESS_BYTES = 3, MODE_BITS = 0x8F };

void dma_sound_reset(DmaSound *dma)
{
    *dma = (DmaSound){ 0 };
}

static bool is_part_of(unsigned reg, DmaSoundRegister address)
{
    return reg - address < ADDRESS_BYTES;
}

static unsigned byte_shift(unsigned reg)
{
    return 8 * (ADDRESS_BYTES - 1 - (reg - DMA_SOUND_START) % ADDRESS_BYTES);
}

uint8_t dma_sound_read(const DmaSound *dma, unsigned reg)
{
    if (reg == DMA_SOUND_CONTROL)
        return dma->control;
    if (reg == DMA_SOUND_MODE)
        return dma->mode;
    if (is_part_of(reg, DMA_SOUND_START))
        return (uint8_t)(dma->start >> byte_shift(reg));
    if (is_part_of(reg, DMA_SOUND_COUNTER))
        return (uint8_t)((dma_sound_is_playing(dma) ? dma->counter : dma->start) >> byte_shift(reg));
    if (is_part_of(reg, DMA_SOUND_END))
        return (uint8_t)(dma->end >> byte_shift(reg));
    return 0xFF;
}

/* An empty frame stops at once. If it repeats, the counter has moved on before it is compared, and the sound
   plays on through memory. */
static void begin_frame(DmaSound *dma)
{
    dma->counter = dma->start;
    dma->frame_end = dma->end;
    if (dma->start == dma->end && !(dma->control & DMA_SOUND_REPEAT))
        dma->control &= ~DMA_SOUND_PLAY;
}

static void set_address_byte(uint32_t *address, unsigned reg, uint32_t value)
{
    *address = ((*address & ~(0xFFU << byte_shift(reg))) | value << byte_shift(reg)) & DMA_SOUND_ADDRESS_MASK;
}

void dma_sound_write(DmaSound *dma, unsigned reg, uint8_t value)
{
    if (reg == DMA_SOUND_CONTROL) {
        bool was_playing = dma_sound_is_playing(dma);
        dma->control = value & (DMA_SOUND_PLAY | DMA_SOUND_REPEAT);
        if (dma_sound_is_playing(dma) && !was_playing)
            begin_frame(dma);
    } else if (reg == DMA_SOUND_MODE) {
        dma->mode = value & MODE_BITS;
    } else if (is_part_of(reg, DMA_SOUND_START)) {
        set_address_byte(&dma->start, reg, value);
    } else if (is_part_of(reg, DMA_SOUND_END)) {
        set_address_byte(&dma->end, reg, value);
    }
}

void dma_sound_end_frame(DmaSound *dma)
{
    if (dma->control & DMA_SOUND_REPEAT)
        begin_frame(dma);
    else
        dma->control &= ~DMA_SOUND_PLAY;
}

int dma_sound_samples_before_end(const DmaSound *dma)
{
    int unfetched = (int)((dma->frame_end - dma->counter - 2) & DMA_SOUND_ADDRESS_MASK) + 2;
    int excess = unfetched + dma->fifo_count - DMA_SOUND_FIFO_BYTES;
    if (excess <= 0)
        return 0;
    return dma->mode & DMA_SOUND_MONO ? excess : (excess + 1) / 2;
}
