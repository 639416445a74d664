/* The ring buffers that Iorec shows to programs. An index moves on first, and then the item is at it. */
#ifndef BIOS_QUEUE_H
#define BIOS_QUEUE_H

#include "include/system.h"

void queue_init(IoRecord *queue, uint8_t *buffer, int size);
/* Room for one more item of that size, or NULL. Only from an interrupt handler. */
void *queue_add(IoRecord *queue, int item_size);
/* Waits for an item of 1 or 4 bytes. */
uint32_t queue_take(IoRecord *queue, int item_size);
int queue_length(const IoRecord *queue);

/* As Bconstat answers. */
static inline int32_t queue_status(const IoRecord *queue)
{
    return queue->head == queue->tail ? 0 : -1;
}

#endif
