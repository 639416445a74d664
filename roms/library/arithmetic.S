/* The 32-bit multiplication and division that gcc calls. Debian's libgcc needs a 68020.
   Only d0, d1, a0 and a1 change. */

        .text
        .globl  __mulsi3, __udivsi3, __umodsi3, __divsi3, __modsi3

__mulsi3:
        move.w  4(sp),d0
        mulu.w  10(sp),d0
        move.w  6(sp),d1
        mulu.w  8(sp),d1
        add.w   d0,d1
        swap    d1
        clr.w   d1
        move.w  6(sp),d0
        mulu.w  10(sp),d0
        add.l   d1,d0
        rts

__udivsi3:
        movem.l 4(sp),d0/d1
/* d0 / d1, unsigned: the quotient in d0 and the remainder in d1. */
divide: movea.l d2,a0
        cmp.l   #0x10000,d1
        bhs.s   divide_by_long
        move.l  d0,d2
        clr.w   d2
        swap    d2
        divu.w  d1,d2
        swap    d0
        move.w  d2,d0
        swap    d0
        move.w  d0,d2
        divu.w  d1,d2
        move.w  d2,d0
        swap    d2
        move.w  d2,d1
        move.l  a0,d2
        rts

/* The quotient has at most 16 bits. */
divide_by_long:
        movea.l d1,a1
        move.l  d0,d1
        clr.w   d1
        swap    d1
        swap    d0
        clr.w   d0
        moveq   #15,d2
1:      add.l   d0,d0
        addx.l  d1,d1
        cmp.l   a1,d1
        blo.s   2f
        sub.l   a1,d1
        addq.w  #1,d0
2:      dbra    d2,1b
        move.l  a0,d2
        rts

__umodsi3:
        movem.l 4(sp),d0/d1
        bsr.s   divide
        move.l  d1,d0
        rts

divide_magnitudes:
        move.l  8(sp),d0
        bpl.s   1f
        neg.l   d0
1:      move.l  12(sp),d1
        bpl.s   divide
        neg.l   d1
        bra.s   divide

__divsi3:
        bsr.s   divide_magnitudes
        tst.w   8(sp)
        bpl.s   apply_sign
        neg.l   d0
        bra.s   apply_sign

__modsi3:
        bsr.s   divide_magnitudes
        move.l  d1,d0
apply_sign:
        tst.w   4(sp)
        bpl.s   1f
        neg.l   d0
1:      rts
