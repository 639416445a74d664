/* What the tests cannot say in C. */
#define STACK_SIZE 4096

        .section .start,"ax"
        .globl  start
start:  move.l  4(sp),a5
        lea     end+STACK_SIZE(pc),sp
        move.l  sp,d0
        sub.l   a5,d0
        move.l  d0,-(sp)
        pea     (a5)
        pea     0x4A0000
        trap    #1
        pea     (a5)
        bsr     main

        .text
        .globl  feature_id, feature_call, changed_registers, super_round_trip, call_in_supervisor_mode
feature_id:
        .word   0x7300
        rts
feature_call:
        .word   0x7301
        rts

/* (words, size): makes the call, and gives 0 if d1-d7 and a1-a6 have survived it. */
changed_registers:
        movem.l d2-d7/a2-a6,-(sp)
        movem.l 48(sp),a0/a1
        move.l  sp,d7
        adda.l  a0,a1
1:      move.w  -(a1),-(sp)
        cmpa.l  a0,a1
        bhi.s   1b
        .irp    register,d1,d2,d3,d4,d5,d6,a1,a2,a3,a4,a5,a6
        move.l  d7,\register
        .endr
        trap    #1
        moveq   #1,d0
        .irp    register,d1,d2,d3,d4,d5,d6,a1,a2,a3,a4,a5,a6
        cmp.l   \register,d7
        bne.s   2f
        .endr
        moveq   #0,d0
2:      move.l  d7,sp
        movem.l (sp)+,d2-d7/a2-a6
        rts

        .macro  super argument
        move.l  \argument,-(sp)
        move.w  #0x20,-(sp)
        trap    #1
        addq.l  #6,sp
        .endm

/* (results, stack): the mode before, within and after Super(stack), and the stack pointer within. */
super_round_trip:
        movem.l d3/a3-a4,-(sp)
        move.l  sp,a4
        move.l  16(sp),a3
        super   #1
        move.l  d0,(a3)+
        super   20(sp)
        move.l  d0,d3
        super   #1
        move.l  d0,(a3)+
        move.l  sp,4(a3)
        super   d3
        move.l  a4,sp                   /* TOS gets it right only if both modes shared one stack */
        super   #1
        move.l  d0,(a3)
        movem.l (sp)+,d3/a3-a4
        rts

/* (function) */
call_in_supervisor_mode:
        move.l  d3,-(sp)
        super   #0
        move.l  d0,d3
        move.l  8(sp),a0
        jsr     (a0)
        exg     d0,d3
        super   d0
        move.l  d3,d0
        move.l  (sp)+,d3
        rts
