/* A list of numbers and quoted texts, as the bytes that they would be in memory. */
#ifndef MONITOR_VALUES_H
#define MONITOR_VALUES_H

#include "monitor/language/command.h"

typedef struct {
    uint8_t bytes[1024];
    size_t count;
} Values;

/* To the end of the line. Numbers have the command's size, or else are bytes. */
bool values_take(Arguments *arguments, Values *values);

#endif
