/* int32_t trap_x(const uint16_t *words, size_t size). TOS may change d2 and a2, which gcc expects kept. */

        .macro  binding name, number
        .globl  \name
\name:  link    a6,#0
        movem.l d2/a2,-(sp)
        movem.l 8(a6),a0/a1
        adda.l  a0,a1
1:      move.w  -(a1),-(sp)
        cmpa.l  a0,a1
        bhi.s   1b
        trap    #\number
        movem.l -8(a6),d2/a2
        unlk    a6
        rts
        .endm

        .text
        binding trap_gemdos, 1
        binding trap_bios, 13
        binding trap_xbios, 14
