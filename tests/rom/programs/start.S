/* What the tests cannot say in C. See check.h. */
#define STACK_SIZE 8192
#define MEMORY_KEPT 250000
#define SUPER 0x20
#define MSHRINK 0x4A

        .section .start,"ax"
        .globl  start
start:  movea.l 4(sp),a0
        lea     end+STACK_SIZE(pc),sp
        move.l  #MEMORY_KEPT,-(sp)
        move.l  a0,-(sp)
        pea     MSHRINK << 16
        trap    #1
        lea     12(sp),sp
        move.l  sp,-(sp)
        bsr     run_checks

        .text
        .globl  feature_id, feature_call, call_line_a, call_gem, changed_registers, count_interrupt, interrupts
        .globl  swap_pair, crash, carry_out_of_super
feature_id:
        .word   0x7300
        rts
feature_call:
        .word   0x7301
        rts

call_line_a:
        movem.l d2-d7/a2-a6,-(sp)
        move.l  48(sp),d7
        lsl.w   #2,d7
        movea.l 52(sp),a0
        movem.l (a0),d0/d1/a0-a2/a6
        jsr     opcodes(pc,d7.w)
        movea.l 52(sp),a3
        movem.l d0/d1/a0-a2/a6,(a3)
        movem.l (sp)+,d2-d7/a2-a6
        rts
opcodes:
        .rept   16
        .word   0xA000 + (. - opcodes) / 4
        rts
        .endr

call_gem:
        movem.l d2-d7/a2-a6,-(sp)
        movem.l 48(sp),d0/d1
        trap    #2
        movem.l (sp)+,d2-d7/a2-a6
        rts

changed_registers:
        movem.l d2-d7/a2-a6,-(sp)
        move.l  48(sp),-(sp)
        move.w  #38,-(sp)
        move.l  sp,d7
        .irp    register,d3,d4,d5,d6,a3,a4,a5,a6
        move.l  d7,\register
        .endr
        trap    #14
        moveq   #1,d0
        .irp    register,d3,d4,d5,d6,a3,a4,a5,a6,sp
        cmp.l   \register,d7
        bne.s   1f
        .endr
        moveq   #0,d0
1:      addq.l  #6,sp
        movem.l (sp)+,d2-d7/a2-a6
        rts

count_interrupt:
        move.l  a0,-(sp)
        lea     interrupts(pc),a0
        addq.l  #1,(a0)
        movea.l (sp)+,a0
        move.b  #~0x20,0xFFFFFA0F:w
        rte
interrupts:
        .long   0

carry_out_of_super:
        movem.l d2/a2/a6,-(sp)
        movea.l sp,a6
        clr.l   -(sp)
        move.w  #SUPER,-(sp)
        trap    #1
        addq.l  #6,sp
        move.l  16(sp),-(sp)
        move.l  d0,-(sp)
        move.w  #SUPER,-(sp)
        trap    #1
        move.l  6(sp),d0
        movea.l a6,sp
        movem.l (sp)+,d2/a2/a6
        rts

swap_pair:
        exg     d0,d1
        rts

/* Each case takes 8 bytes. */
crash:  move.l  4(sp),d0
        lsl.w   #3,d0
        jmp     1f(pc,d0.w)
1:      tst.w   0x00500000
        nop
        move.w  d0,0x00020001
        nop
        illegal
        .fill   3,2,0x4E71
        reset
        .fill   3,2,0x4E71
        trap    #7
