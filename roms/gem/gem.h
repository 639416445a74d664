/* Trap #2: not GEM, only the calls that programs make on their way to taking the screen. */
#ifndef GEM_GEM_H
#define GEM_GEM_H

#include "include/system.h"

typedef struct {
    int16_t *control, *integers, *points, *integers_out, *points_out;
} VdiCall;

typedef struct {
    int16_t *control, *global, *integers, *integers_out;
    void **addresses, **addresses_out;
} AesCall;

void gem_trap(void);
void vdi_call(const VdiCall *call);
void aes_call(const AesCall *call);
/* Both forget what a program that has ended left open. */
void vdi_reset(void);
void aes_reset(void);
/* `part` is "AES" or "VDI". */
_Noreturn void gem_refuse(const char *part, unsigned function);

#endif
