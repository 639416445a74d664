#include "bios/queue.h"

#include "bios/processor.h"

void queue_init(IoRecord *queue, uint8_t *buffer, int size)
{
    queue->buffer = buffer;
    queue->size = size;
    queue->head = queue->tail = 0;
    queue->low_water = size / 4;
    queue->high_water = size - size / 4;
}

static int next_index(const IoRecord *queue, int index, int item_size)
{
    return index + item_size < queue->size ? index + item_size : 0;
}

void *queue_add(IoRecord *queue, int item_size)
{
    int tail = next_index(queue, queue->tail, item_size);
    if (tail == queue->head)
        return NULL;
    queue->tail = tail;
    return queue->buffer + tail;
}

uint32_t queue_take(IoRecord *queue, int item_size)
{
    unsigned status = interrupts_off();
    while (queue->head == queue->tail)
        sleep_until_interrupt(status);
    queue->head = next_index(queue, queue->head, item_size);
    const uint8_t *item = queue->buffer + queue->head;
    uint32_t value = item_size == 1 ? *item : *(const uint32_t *)item;
    set_status_register(status);
    return value;
}

int queue_length(const IoRecord *queue)
{
    int length = queue->tail - queue->head;
    return length < 0 ? length + queue->size : length;
}
