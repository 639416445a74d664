/* What a signal or register did during one line of video. */
#ifndef BASE_TIMELINE_H
#define BASE_TIMELINE_H

#include <stdint.h>

typedef struct {
    int16_t at; /* cycles from the start of the line */
    uint16_t value;
} Change;

/* A line has 128 bus slots, and a few changes carry over from the line before. */
enum { TIMELINE_CAPACITY = 140 };

typedef struct {
    uint16_t initial;
    uint16_t count;
    Change changes[TIMELINE_CAPACITY];
} Timeline;

/* Changes stay in order: one that claims to be earlier than the last happens with it. */
static inline void timeline_add(Timeline *timeline, int at, uint16_t value)
{
    int earliest = timeline->count ? timeline->changes[timeline->count - 1].at : 0;
    if (timeline->count == TIMELINE_CAPACITY)
        timeline->count--;
    timeline->changes[timeline->count++] = (Change){ (int16_t)(at > earliest ? at : earliest), value };
}

static inline uint16_t timeline_value_at(const Timeline *timeline, int at)
{
    uint16_t value = timeline->initial;
    for (int i = 0; i < timeline->count && timeline->changes[i].at <= at; i++)
        value = timeline->changes[i].value;
    return value;
}

/* A line falls into count + 1 spans of constant value. Some may be empty. */
typedef struct {
    int from, to;
    uint16_t value;
} Span;

static inline Span timeline_span(const Timeline *timeline, int index, int length)
{
    int from = index ? timeline->changes[index - 1].at : 0;
    int to = index < timeline->count ? timeline->changes[index].at : length;
    return (Span){ from < length ? from : length, to < length ? to : length,
                   index ? timeline->changes[index - 1].value : timeline->initial };
}

/* Starts the next line. Returns how many changes the old one took with it. */
static inline int timeline_advance(Timeline *timeline, int length)
{
    int past = timeline->count;
    while (past && timeline->changes[past - 1].at > length)
        past--;
    if (past)
        timeline->initial = timeline->changes[past - 1].value;
    timeline->count -= past;
    for (int i = 0; i < timeline->count; i++) {
        timeline->changes[i] = timeline->changes[past + i];
        timeline->changes[i].at -= length;
    }
    return past;
}

#endif
