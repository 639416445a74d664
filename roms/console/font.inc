/* Makes a font from text art. A font's form has the first row of all 256 glyphs, then the second, and so on:
   each row of the art goes to the subsection of its number, which puts them in that order. */

        .macro  font symbol, points, width, height, name
        .section .rodata
        .balign 2
        .globl  \symbol
        cell_width = \width
        cell_height = \height
        next_row = 0
        bits = 0
        bit_count = 0
\symbol:
        .word   1, \points
1:      .ascii  "\name"
        .fill   32 - (. - 1b), 1, 0
        .word   0, 255
        .endm

        .macro  metrics top, ascent, half, descent, bottom, left, right, skewing, flags, next
        .word   \top, \ascent, \half, \descent, \bottom, cell_width - 1, cell_width, \left, \right
        .word   1, 1, 0x5555, \skewing, \flags
        .long   0, offsets, form
        .word   256 * cell_width / 8, cell_height
        .long   \next
offsets:
        .rept   257
        .word   (. - offsets) / 2 * cell_width
        .endr
form:
        .endm

        .macro  row art
        .subsection next_row
        next_row = (next_row + 1) % cell_height
        .irpc   pixel, "\art"
        .ifnc   "\pixel", " "
        bits = bits << 1 & 0xFF
        .ifc    "\pixel", "#"
        bits = bits + 1
        .endif
        bit_count = bit_count + 1
        .if     bit_count % 8 == 0
        .byte   bits
        .endif
        .endif
        .endr
        .endm
