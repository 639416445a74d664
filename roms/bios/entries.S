/* Traps, interrupts and vectors: where TOS's calling conventions meet gcc's. */
#include "include/hardware.h"

#define BCOSTAT 8
#define DEVICE_COUNT 8
#define SUPEXEC 38
#define ACIA_DATA 2
#define ACIA_RECEIVED_BIT 0
#define ACIA_OVERRUN_BIT 5
/* In KeyboardVectors and IoRecord. */
#define MIDI_BYTE 0
#define KEYBOARD_ERROR 4
#define MIDI_ERROR 8
#define MIDI_SYSTEM 28
#define KEYBOARD_SYSTEM 32
#define QUEUE_SIZE 4
#define QUEUE_HEAD 6
#define QUEUE_TAIL 8
#define SUPERVISOR_BIT 5                /* of the status register's high byte */

        .macro  routine name
        .globl  \name
\name:
        .endm

        .text

/* ---- Traps. Only d0 changes: programs count on whichever registers a call happened to spare in TOS ---- */

        .macro  find_arguments
        movem.l d1/a0/a1,-(sp)
        lea     18(sp),a0
        btst    #SUPERVISOR_BIT,12(sp)
        bne.s   1f
        move.l  usp,a0
1:
        .endm

        routine bios_trap
        find_arguments
        move.w  (a0),d0
        cmp.w   #BCOSTAT,d0
        bhi.s   2f
        add.w   d0,d0
        move.w  device_tables(pc,d0.w),d0
        bne.s   call_device
2:      move.l  a0,-(sp)
        jsr     bios_call
        bra.s   leave_trap

device_tables:
        .word   0, xconstat, xconin, xconout, 0, 0, 0, 0, xcostat

call_device:
        movea.w d0,a1
        moveq   #0,d0
        move.w  2(a0),d1
        cmp.w   #DEVICE_COUNT,d1
        bhs.s   restore_registers
        lsl.w   #2,d1
        movea.l (a1,d1.w),a1
        movem.l d2-d7/a2-a6,-(sp)
        move.l  2(a0),-(sp)
        suba.l  a5,a5
        jsr     (a1)
        addq.l  #4,sp
        movem.l (sp)+,d2-d7/a2-a6
        bra.s   restore_registers

        routine xbios_trap
        find_arguments
        cmp.w   #SUPEXEC,(a0)
        beq.s   supexec
        move.l  a0,-(sp)
        jsr     xbios_call
leave_trap:
        addq.l  #4,sp
restore_registers:
        movem.l (sp)+,d1/a0/a1
        rte

/* As in TOS, the function runs on its caller's stack, and the registers wait in the area at savptr. */
supexec:
        move.l  (sp)+,d1
        addq.l  #8,sp
        movea.l savptr:w,a1
        move.w  (sp)+,-(a1)
        move.l  (sp)+,-(a1)
        movem.l d3-d7/a3-a7,-(a1)
        move.l  a1,savptr:w
        lea     2(a0),sp
        movea.l (sp),a0
        suba.l  a5,a5
        jsr     (a0)
        movea.l savptr:w,a1
        movem.l (a1)+,d3-d7/a3-a7
        move.l  (a1)+,-(sp)
        move.w  (a1)+,-(sp)
        move.l  a1,savptr:w
        rte

/* ---- Interrupts ---- */

/* Whoever lets the HBL in by accident gets it masked again. */
        routine hbl_interrupt
        move.w  d0,-(sp)
        move.w  2(sp),d0
        and.w   #0x0700,d0
        bne.s   1f
        or.w    #0x0300,2(sp)
1:      move.w  (sp)+,d0
        rte

        routine vbl_interrupt
        addq.l  #1,frclock:w
        subq.w  #1,vblsem:w
        bmi.s   4f
        movem.l d0-d7/a0-a6,-(sp)
        addq.l  #1,vbclock:w
        jsr     screen_vbl
        jsr     floppy_vbl
        suba.l  a5,a5
        move.w  nvbls:w,d7
        movea.l vblqueue:w,a0
        bra.s   2f
1:      move.l  (a0)+,d0
        beq.s   2f
        movem.l d7/a0,-(sp)
        movea.l d0,a1
        jsr     (a1)
        movem.l (sp)+,d7/a0
2:      dbra    d7,1b
        tst.w   dumpflg:w
        bne.s   3f
        jsr     printer_dump_screen
3:      movem.l (sp)+,d0-d7/a0-a6
4:      addq.w  #1,vblsem:w
        rte

/* Timer C, at 200 Hz. Every fourth time it is the system's tick. */
        routine timer_interrupt
        addq.l  #1,hz_200:w
        rol.w   timer_divider:w
        bpl.s   1f
        movem.l d0-d7/a0-a6,-(sp)
        jsr     sound_tick
        jsr     keyboard_tick
        move.l  tick_hook:w,d0
        beq.s   2f
        movea.l d0,a0
        jsr     (a0)
2:      suba.l  a5,a5
        move.w  timr_ms:w,-(sp)
        movea.l etv_timer:w,a0
        jsr     (a0)
        addq.l  #2,sp
        movem.l (sp)+,d0-d7/a0-a6
1:      move.b  #~0x20,MFP_IN_SERVICE_B:w
        rte

/* The two ACIAs share one edge, so both are served until the line is released. */
        routine acia_interrupt
        movem.l d0-d3/a0-a3/a5,-(sp)
1:      suba.l  a5,a5
        movea.l keyboard_vectors + MIDI_SYSTEM:w,a2
        jsr     (a2)
        movea.l keyboard_vectors + KEYBOARD_SYSTEM:w,a2
        jsr     (a2)
        moveq   #GPIP_ACIA,d0
        and.b   MFP_GPIP:w,d0
        beq.s   1b
        move.b  #~0x40,MFP_IN_SERVICE_B:w
        movem.l (sp)+,d0-d3/a0-a3/a5
        rte

        routine serve_midi
        move.b  MIDI_ACIA:w,d2
        bpl.s   served
        lea     midi_queue:w,a0
        lea     MIDI_ACIA + ACIA_DATA:w,a1
        movea.l keyboard_vectors + MIDI_BYTE:w,a2
        lea     keyboard_vectors + MIDI_ERROR:w,a3
        bra.s   serve

        routine serve_keyboard
        move.b  KEYBOARD_ACIA:w,d2
        bpl.s   served
        lea     keyboard_queue:w,a0
        lea     KEYBOARD_ACIA + ACIA_DATA:w,a1
        lea     keyboard_byte_entry(pc),a2
        lea     keyboard_vectors + KEYBOARD_ERROR:w,a3
/* A handler gets the byte in d0 and the queue in a0. */
serve:  btst    #ACIA_OVERRUN_BIT,d2
        bne.s   1f
        btst    #ACIA_RECEIVED_BIT,d2
        beq.s   served
        move.b  (a1),d0
        jmp     (a2)
1:      movem.l a1/a3,-(sp)
        move.b  (a1),d0
        jsr     (a2)
        movem.l (sp)+,a1/a3
        move.b  (a1),d0
        movea.l (a3),a3
        jmp     (a3)

/* Not in C, since at full rate a byte comes every 2560 cycles. */
        routine midi_byte_entry
        move.w  QUEUE_TAIL(a0),d1
        addq.w  #1,d1
        cmp.w   QUEUE_SIZE(a0),d1
        blo.s   1f
        moveq   #0,d1
1:      cmp.w   QUEUE_HEAD(a0),d1
        beq.s   served
        movea.l (a0),a1
        move.b  d0,(a1,d1.w)
        move.w  d1,QUEUE_TAIL(a0)
served: rts

        routine serial_receive_interrupt
        movem.l d0/d1/a0/a1,-(sp)
        jsr     serial_receive
        movem.l (sp)+,d0/d1/a0/a1
        move.b  #~0x10,MFP_IN_SERVICE_A:w
        rte

/* Sending is polled. These channels are on only because TOS has them on; reading the status clears an error. */
        routine serial_other_interrupt
        tst.b   MFP_RSR:w
        tst.b   MFP_TSR:w
        move.b  #~0x0E,MFP_IN_SERVICE_A:w
        rte

        routine serial_cts_interrupt
        move.b  #~0x04,MFP_IN_SERVICE_B:w
        rte

/* ---- Vectors ---- */

        routine critical_error_entry
        move.w  4(sp),d0
        ext.l   d0
        rts

        .macro  takes_d0 function
        routine \function\()_entry
        moveq   #0,d1
        move.b  d0,d1
        move.l  d1,-(sp)
        jsr     \function
        addq.l  #4,sp
        rts
        .endm

        takes_d0 keyboard_byte
        takes_d0 keyboard_key

/* The character is the second word on the stack, after the device. */
        .macro  takes_character function
        routine \function\()_entry
        moveq   #0,d0
        move.b  7(sp),d0
        move.l  d0,-(sp)
        jsr     \function
        addq.l  #4,sp
        rts
        .endm

        takes_character printer_put
        takes_character serial_put
        takes_character console_put
        takes_character midi_put
        takes_character keyboard_put
        takes_character console_put_raw

        .macro  takes_words function
        routine \function\()_entry
        pea     4(sp)
        jsr     \function
        addq.l  #4,sp
        rts
        .endm

        takes_words drive_bpb
        takes_words drive_transfer
        takes_words drive_media
