#include "disk/dma.h"

#include "base/bytes.h"

enum { ADDRESS_MASK = 0x3FFFFE, BURSTS_IN_BLOCK = 512 / DMA_BURST_SIZE, STATUS_BITS = 7 };

static void push(Dma *dma, uint8_t byte)
{
    dma->fifo[(dma->first + dma->fill++) % DMA_FIFO_SIZE] = byte;
}

static uint8_t pop(Dma *dma)
{
    dma->fill--;
    return dma->fifo[dma->first++ % DMA_FIFO_SIZE];
}

void dma_reset(Dma *dma)
{
    dma->count = dma->bursts = dma->first = dma->fill = 0;
    dma->error = false;
}

void dma_set_mode(Dma *dma, uint16_t mode)
{
    if ((dma->mode ^ mode) & DMA_MODE_FROM_RAM)
        dma_reset(dma);
    dma->mode = mode;
}

uint16_t dma_status(const Dma *dma, bool data_request)
{
    return (dma->leftover & ~STATUS_BITS) | (dma->error ? 0 : DMA_STATUS_NO_ERROR) |
           (dma->count ? DMA_STATUS_COUNT_LEFT : 0) | (data_request ? DMA_STATUS_DATA_REQUEST : 0);
}

void dma_set_address_byte(Dma *dma, unsigned shift, uint8_t value, bool ripples)
{
    bool top_bit_falls = (dma->address >> shift & 0x80) && !(value & 0x80);
    dma->address = (dma->address & ~(0xFFU << shift)) | (uint32_t)value << shift;
    if (ripples && top_bit_falls)
        dma->address += 0x100U << shift;
    dma->address &= ADDRESS_MASK;
}

void dma_put(Dma *dma, uint8_t byte)
{
    dma->leftover = (dma->leftover & 0xFF00) | byte;
    dma->error = dma->count == 0;
    if (!dma->error && dma->fill < DMA_FIFO_SIZE)
        push(dma, byte);
}

uint8_t dma_get(Dma *dma)
{
    dma->error = dma->fill == 0;
    uint8_t byte = dma->error ? 0 : pop(dma);
    dma->leftover = (dma->leftover & 0xFF00) | byte;
    return byte;
}

unsigned dma_requests_until_burst(const Dma *dma)
{
    int requests = dma->mode & DMA_MODE_FROM_RAM ? dma->fill - DMA_BURST_SIZE : DMA_BURST_SIZE - dma->fill;
    return dma->count && requests > 0 ? (unsigned)requests : DMA_BURST_SIZE;
}

void dma_burst(Dma *dma, uint8_t bytes[DMA_BURST_SIZE])
{
    for (int i = 0; i < DMA_BURST_SIZE; i++) {
        if (dma->mode & DMA_MODE_FROM_RAM)
            push(dma, bytes[i]);
        else
            bytes[i] = pop(dma);
    }
    dma->leftover = load_be16(bytes + DMA_BURST_SIZE - 2);
    dma->address = (dma->address + DMA_BURST_SIZE) & ADDRESS_MASK;
    if (++dma->bursts >= BURSTS_IN_BLOCK) {
        dma->bursts = 0;
        dma->count--;
    }
}
