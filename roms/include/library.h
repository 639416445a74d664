/* The part of the C library that the ROM has. */
#ifndef INCLUDE_LIBRARY_H
#define INCLUDE_LIBRARY_H

#include <stddef.h>

void *memcpy(void *to, const void *from, size_t size);
void *memmove(void *to, const void *from, size_t size);
void *memset(void *to, int value, size_t size);
int memcmp(const void *left, const void *right, size_t size);
size_t strlen(const char *text);

#endif
