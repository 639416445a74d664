/* What things are called on every ST: hardware registers, system variables, exceptions and system calls. */
#ifndef MONITOR_NAMES_H
#define MONITOR_NAMES_H

#include <stddef.h>
#include <stdint.h>

typedef struct {
    uint32_t address, size;
    const char *name;
} KnownAddress;

extern const KnownAddress known_addresses[];
extern const size_t known_address_count;

/* Each returns NULL if there is none. */
const KnownAddress *known_address_at(uint32_t address);
const KnownAddress *known_address_named(const char *name);
/* `trap` is 1, 13 or 14. */
const char *system_call_name(unsigned trap, unsigned function);
const char *line_a_name(unsigned function);

/* Such as "bus error" or "trap #1". */
const char *exception_name(unsigned vector);

#endif
