/* The Line-A opcodes, $A000 to $A00F. */
#ifndef LINE_A_LINE_A_H
#define LINE_A_LINE_A_H

#include "include/system.h"

void line_a_init(void);
void line_a_trap(void);

#endif
