/* The parallel port, and screen dumps in Epson's codes. */
#ifndef BIOS_PRINTER_H
#define BIOS_PRINTER_H

#include "include/system.h"

/* The start of Prtblk's parameters. With a height of 0 the data is `width` bytes of text. */
typedef struct {
    const uint8_t *data;
    uint16_t first_pixel, width, height, left_margin, right_margin, resolution;
} PrintBlock;

void printer_init(void);
/* Setprt. */
int printer_configure(int configuration);
int32_t printer_ready(void);
/* 0 if the printer stays busy. */
int32_t printer_put(uint8_t byte);
bool printer_print_block(const PrintBlock *block);
void printer_dump_screen(void);

#endif
