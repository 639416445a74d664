/* The disk DMA chip: a FIFO between bytes on the device's side and 16-byte bursts on the RAM's, and the
   address counter that the MMU keeps for it. The board makes each burst when dma_wants_burst() says so.

   Left out: the few cycles for which the data request shows in the status while it is being served. */
#ifndef DISK_DMA_H
#define DISK_DMA_H

#include <stdbool.h>
#include <stdint.h>

enum {
    DMA_MODE_REGISTER = 0x006,   /* the WD1772's address lines */
    DMA_MODE_LATER_BYTE = 0x002, /* ACSI's A1: clear for the first byte of a command */
    DMA_MODE_ACSI = 0x008,
    DMA_MODE_COUNT = 0x010,
    DMA_MODE_SERVE_FLOPPY = 0x080,
    DMA_MODE_FROM_RAM = 0x100,

    DMA_STATUS_NO_ERROR = 1,
    DMA_STATUS_COUNT_LEFT = 2,
    DMA_STATUS_DATA_REQUEST = 4,

    DMA_BURST_SIZE = 16,
    DMA_FIFO_SIZE = 2 * DMA_BURST_SIZE,
};

typedef struct {
    uint32_t address;
    uint16_t mode;
    uint16_t leftover; /* the last data through the chip, which shows in the bits that nothing drives */
    uint8_t count;     /* of 512-byte blocks */
    uint8_t bursts;    /* made of the current block */
    bool error;
    uint8_t fifo[DMA_FIFO_SIZE];
    uint8_t first, fill;
} Dma;

void dma_reset(Dma *dma);
void dma_set_mode(Dma *dma, uint16_t mode);
uint16_t dma_status(const Dma *dma, bool data_request);
/* `shift` is 16, 8 or 0. On the ST the counter ripples, so a write can carry into the byte above. */
void dma_set_address_byte(Dma *dma, unsigned shift, uint8_t value, bool ripples);

/* A data request, served in either direction. With no count left a byte is dropped, or is zero. */
void dma_put(Dma *dma, uint8_t byte);
uint8_t dma_get(Dma *dma);

static inline bool dma_wants_burst(const Dma *dma)
{
    return dma->count &&
           (dma->mode & DMA_MODE_FROM_RAM ? dma->fill <= DMA_BURST_SIZE : dma->fill >= DMA_BURST_SIZE);
}

unsigned dma_requests_until_burst(const Dma *dma);
/* Moves `bytes` into the FIFO or out of it, and steps the address and the count. */
void dma_burst(Dma *dma, uint8_t bytes[DMA_BURST_SIZE]);

#endif
