/* $A008: one character from any font form, with effects. */
#ifndef LINE_A_TEXT_H
#define LINE_A_TEXT_H

void line_a_text(void);

#endif
