/* memcpy, memmove and memset, which move whole screens and so go by long words where they can. */

#define PAGE 256
#define LARGE 1024

        .text
        .globl  memcpy, memmove, memset

memmove:
        move.l  4(sp),d0
        sub.l   8(sp),d0
        cmp.l   12(sp),d0
        blo.s   move_backwards
memcpy: movem.l 4(sp),a0/a1
        move.l  12(sp),d1
        beq.s   return_target
        move.w  a0,d0
        sub.w   a1,d0
        lsr.w   #1,d0
        bcs.s   4f
        move.w  a0,d0
        lsr.w   #1,d0
        bcc.s   1f
        move.b  (a1)+,(a0)+
        subq.l  #1,d1
1:      moveq   #32,d0
        bra.s   3f
2:      .rept   8
        move.l  (a1)+,(a0)+
        .endr
3:      sub.l   d0,d1
        bcc.s   2b
        add.l   d0,d1
        beq.s   return_target
4:      move.b  (a1)+,(a0)+
        subq.l  #1,d1
        bne.s   4b
return_target:
        move.l  4(sp),d0
        movea.l d0,a0
        rts

move_backwards:
        movem.l 4(sp),a0/a1
        move.l  12(sp),d1
        adda.l  d1,a0
        adda.l  d1,a1
        move.w  a0,d0
        or.w    10(sp),d0
        or.w    d1,d0
        lsr.w   #1,d0
        bcs.s   3f
        moveq   #32,d0
        bra.s   2f
1:      .rept   8
        move.l  -(a1),-(a0)
        .endr
2:      sub.l   d0,d1
        bcc.s   1b
        add.l   d0,d1
        beq.s   return_target
3:      move.b  -(a1),-(a0)
        subq.l  #1,d1
        bne.s   3b
        bra.s   return_target

memset: movea.l 4(sp),a0
        move.l  12(sp),d1
        beq.s   return_target
        move.w  a0,d0
        lsr.w   #1,d0
        bcc.s   1f
        move.b  11(sp),(a0)+
        subq.l  #1,d1
1:      move.b  11(sp),d0
        lsl.w   #8,d0
        move.b  11(sp),d0
        movea.w d0,a1
        swap    d0
        move.w  a1,d0
        cmp.l   #LARGE,d1
        blo.s   1f
        bsr.s   fill_pages
1:      movea.w #64,a1
        bra.s   3f
2:      .rept   16
        move.l  d0,(a0)+
        .endr
3:      sub.l   a1,d1
        bcc.s   2b
        add.l   a1,d1
        bra.s   5f
4:      move.b  d0,(a0)+
5:      dbra    d1,4b
        bra     return_target

/* Fills the whole pages among the d1 bytes at a0 with d0, and leaves the rest in a0 and d1. MOVEM takes
   a quarter less time than MOVE. */
fill_pages:
        movem.l d1-d7/a2,-(sp)
        clr.b   d1
        lea     (a0,d1.l),a1
        movea.l a1,a2
        .irp    register,d1,d2,d3,d4,d5,d6,d7
        move.l  d0,\register
        .endr
1:      .rept   PAGE / 32
        movem.l d0-d7,-(a1)
        .endr
        cmpa.l  a0,a1
        bne.s   1b
        movea.l a2,a0
        movem.l (sp)+,d1-d7/a2
        and.l   #PAGE - 1,d1
        rts
