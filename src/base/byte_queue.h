/* Bytes that wait their turn on a serial line. */
#ifndef BASE_BYTE_QUEUE_H
#define BASE_BYTE_QUEUE_H

#include <stdint.h>

enum { BYTE_QUEUE_CAPACITY = 255 };

/* The indices wrap by themselves, so every value of them is safe. */
typedef struct {
    uint8_t bytes[BYTE_QUEUE_CAPACITY + 1];
    uint8_t head, count;
} ByteQueue;

static inline unsigned byte_queue_room(const ByteQueue *queue)
{
    return BYTE_QUEUE_CAPACITY - queue->count;
}

/* A byte that finds no room is dropped. */
static inline void byte_queue_push(ByteQueue *queue, uint8_t byte)
{
    if (byte_queue_room(queue))
        queue->bytes[(uint8_t)(queue->head + queue->count++)] = byte;
}

/* The queue must not be empty. */
static inline uint8_t byte_queue_pop(ByteQueue *queue)
{
    queue->count--;
    return queue->bytes[queue->head++];
}

#endif
