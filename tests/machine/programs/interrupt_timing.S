/* Experiments on wait states and interrupts. See stopwatch.inc for how they are run and what they print. */
#include "stopwatch.inc"

/* Where Timer B counts on an ordinary line. */
#define LINE_START 80
#define LINE_END 400

#define TIMER_B_BIT 0x01

.macro TIMER_B count, mask=TIMER_B_BIT
    move.b #\count, TBDR
    move.b #8, TBCR
    move.b #TIMER_B_BIT, IERA
    move.b #\mask, IMRA
.endm

.macro TIMER_A count
    move.b #\count, TADR
    bset #5, IERA
    bset #5, IMRA
.endm

.macro LONG_WAIT lines
    move.w #\lines - 1, d1
95: WAIT LINE-12
    dbf d1, 95b
.endm

.macro UNTIL_INTERRUPTED
    NOPS 24
    bra done
.endm

/* ---- Wait states ---- */

EXPERIMENT "no access", 2
    AT LINE
    bra done

/* Two frames to a try, so that five tries meet all five phases of the E clock. */
.macro E_CLOCK_EXPERIMENT name, first, second=nop
EXPERIMENT "\name", 5
    bsr next_frame
    lea ACIA, a3
    AT LINE
    \first
    \second
    bra done
.endm

E_CLOCK_EXPERIMENT "ACIA read", "tst.b (a3)"
E_CLOCK_EXPERIMENT "ACIA read off the slot", "exg d0,d1", "tst.b (a3)"
E_CLOCK_EXPERIMENT "ACIA write", "move.b d6,6(a3)"
E_CLOCK_EXPERIMENT "ACIA long read", "move.l (a3),d1"
E_CLOCK_EXPERIMENT "ACIA movep", "movep.l 0(a3),d1"
E_CLOCK_EXPERIMENT "ACIA read and write", "clr.b 6(a3)"
E_CLOCK_EXPERIMENT "ACIA twice", "tst.b (a3)", "tst.b 2(a3)"

/* The same code from RAM and from ROM. */
.macro ACCESS_EXPERIMENT name, address, first, second=nop
EXPERIMENT "\name", 2
    lea \address, a3
    lea 96f(pc), a4
    tst.w d7
    beq.s 97f
    add.l #ROM_START - RAM_COPY, a4
97: AT LINE
    jsr (a4)
    bra done
96: .rept 4
        \first
        \second
    .endr
    rts
.endm

ACCESS_EXPERIMENT "exg", SPARE, "exg d0,d1"
ACCESS_EXPERIMENT "RAM after exg", SPARE, "exg d0,d1", "tst.w (a3)"
ACCESS_EXPERIMENT "RAM by predecrement", SPARE, "tst.w -(a3)"
ACCESS_EXPERIMENT "ROM by index", ROM_START, "tst.w (a3,d6.w)"
ACCESS_EXPERIMENT "cartridge by index", 0xfa0000, "tst.w (a3,d6.w)"
ACCESS_EXPERIMENT "MFP read", GPIP, "tst.b (a3)"
ACCESS_EXPERIMENT "MFP read after exg", GPIP, "exg d0,d1", "tst.b (a3)"
ACCESS_EXPERIMENT "MFP write", IERB, "move.b d6,(a3)"
ACCESS_EXPERIMENT "MFP word write", 0xfffffa08, "move.w d6,(a3)"
ACCESS_EXPERIMENT "MFP long write", 0xfffffa06, "move.l d6,(a3)"
ACCESS_EXPERIMENT "MFP bclr", ISRA, "bclr #0,(a3)"
ACCESS_EXPERIMENT "MFP movep", IERA, "movep.l d6,0(a3)"
ACCESS_EXPERIMENT "MFP by predecrement", GPIP+1, "tst.b -(a3)", "addq.l #1,a3"
ACCESS_EXPERIMENT "counter after exg", VIDEO_COUNTER, "exg d0,d1", "tst.b (a3)"
ACCESS_EXPERIMENT "counter by predecrement", VIDEO_COUNTER+1, "tst.b -(a3)", "addq.l #1,a3"
ACCESS_EXPERIMENT "counter movep", 0xffff8203, "movep.l 0(a3),d1"
ACCESS_EXPERIMENT "sync after exg", SYNC, "exg d0,d1", "or.b d6,(a3)"
ACCESS_EXPERIMENT "palette write", PALETTE, "move.l d6,(a3)"
ACCESS_EXPERIMENT "palette after exg", PALETTE, "exg d0,d1", "move.w d6,(a3)"
ACCESS_EXPERIMENT "palette read after exg", PALETTE, "exg d0,d1", "tst.w (a3)"
ACCESS_EXPERIMENT "resolution after exg", RESOLUTION, "exg d0,d1", "move.b d6,(a3)"

/* ---- When an interrupt is taken ---- */

/* The event sweeps across the end of an instruction that takes `length` cycles. */
.macro LATENCY_EXPERIMENT name, length, first, second=nop
EXPERIMENT "Timer B in \name", 5
    TIMER_B 2
    AT LINE+LINE_END-16-12-\length
    move.w #0x2500, sr
    nop
    \first
    \second
    UNTIL_INTERRUPTED
EXPERIMENT "HBL in \name", 5
    AT LINE-16-12-\length
    move.w #0x2100, sr
    nop
    \first
    \second
    UNTIL_INTERRUPTED
.endm

LATENCY_EXPERIMENT "nop", 4, nop
LATENCY_EXPERIMENT "exg", 4, "exg d0,d1"
LATENCY_EXPERIMENT "a pair", 12, "exg d0,d1", "tst.w -(a1)"
LATENCY_EXPERIMENT "a read", 8, "move.w (a1),d1"
LATENCY_EXPERIMENT "a write", 12, "move.l d1,(a1)"
LATENCY_EXPERIMENT "a push", 8, "move.w d1,-(a1)"
LATENCY_EXPERIMENT "read and write", 20, "clr.l (a1)"
LATENCY_EXPERIMENT "movem", 72, "movem.l d0-d7,(a1)"
LATENCY_EXPERIMENT "a shift", 20, "lsl.w #8,d1"
LATENCY_EXPERIMENT "mulu", 36, "mulu d6,d1"
LATENCY_EXPERIMENT "divu", 140, "divu #1,d6"
LATENCY_EXPERIMENT "a branch", 12, "bra.w .+4"
LATENCY_EXPERIMENT "dbf", 16, "dbf d6,."
LATENCY_EXPERIMENT "tas", 16, "tas (a1)"
LATENCY_EXPERIMENT "a move from SR", 4, "move.w sr,d1"
LATENCY_EXPERIMENT "an MFP write", 20, "clr.b IERB"
LATENCY_EXPERIMENT "a YM write", 16, "move.b d6,YM"
LATENCY_EXPERIMENT "trap and rte", 56, "trap #0"

EXPERIMENT "Timer B as the mask drops", 6
    TIMER_B 2
    AT LINE+LINE_END-24
    move.w #0x2500, sr
    UNTIL_INTERRUPTED

EXPERIMENT "Timer B as the mask rises", 8
    TIMER_B 2
    AT LINE+LINE_END-16-20
    move.w #0x2500, sr
    move.w #0x2700, sr
    UNTIL_INTERRUPTED

EXPERIMENT "HBL as the mask rises", 8
    AT LINE-16-24
    move.w #0x2100, sr
    move.w #0x2700, sr
    UNTIL_INTERRUPTED

EXPERIMENT "pending HBL after rte", 2
    AT LINE+100
    pea 1f(pc)
    move.w #0x2100, -(sp)
    rte
1:  UNTIL_INTERRUPTED

EXPERIMENT "VBL in nop", 5
    AT LINE
    move.w #0x2300, sr
    LONG_WAIT 248
    WAIT LINE+64-16-12-40
    UNTIL_INTERRUPTED

/* ---- STOP ---- */

EXPERIMENT "Timer B in stop", 8
    TIMER_B 2
    AT LINE+LINE_END-20
    stop #0x2500

EXPERIMENT "Timer B in a stop that keeps the mask", 8
    TIMER_B 2
    AT LINE+LINE_END-16-20
    move.w #0x2500, sr
    stop #0x2500

EXPERIMENT "Timer B in stop off the slot", 8
    TIMER_B 2
    AT LINE+LINE_END-28
    exg d0, d1
    stop #0x2500

EXPERIMENT "HBL in a long stop", 5
    AT LINE-100
    stop #0x2100

EXPERIMENT "HBL in a long stop off the slot", 5
    AT LINE-100
    exg d0, d1
    stop #0x2100

EXPERIMENT "HBL in stop", 10
    AT LINE-24
    stop #0x2100

EXPERIMENT "pending HBL in stop", 5
    bsr next_frame
    AT LINE+100
    stop #0x2100

EXPERIMENT "VBL in stop", 5
    AT LINE
    stop #0x2300

/* ---- Timer B ---- */

EXPERIMENT "Timer B's counter at the end of a line", 6
    TIMER_B 9
    AT LINE+LINE_END-24
    move.b TBDR, d6
    bra done

EXPERIMENT "Timer B's counter read off the slot", 6
    TIMER_B 9
    lea TBDR+1, a3
    AT LINE+LINE_END-24
    move.b -(a3), d6
    bra done

EXPERIMENT "Timer B's counter at the start of a line", 6
    move.b #8, AER
    TIMER_B 9
    AT LINE+LINE_START-24
    move.b TBDR, d6
    bra done

EXPERIMENT "Timer B's pending bit", 6
    TIMER_B 2, 0
    AT LINE+LINE_END-24
    move.b IPRA, d6
    bra done

EXPERIMENT "Timer B at the start of a line", 2
    move.b #8, AER
    TIMER_B 2
    AT LINE
    stop #0x2500

EXPERIMENT "Timer B started as the line ends", 6
    move.b #9, TBDR
    AT LINE+LINE_END-28
    move.b #8, TBCR
    WAIT 40
    move.b TBDR, d6
    bra done

EXPERIMENT "Timer B stopped as the line ends", 6
    TIMER_B 9
    AT LINE+LINE_END-28
    move.b #0, TBCR
    WAIT 40
    move.b TBDR, d6
    bra done

EXPERIMENT "Timer B reloaded as the line ends", 6
    TIMER_B 2
    AT LINE+LINE_END-28
    move.b #7, TBDR
    WAIT 40
    move.b TBDR, d6
    bra done

/* The first try switches in the border, the second in the picture. */
.macro EDGE_EXPERIMENT name, before, after
EXPERIMENT "\name", 2
    move.b #\before, AER
    TIMER_B 9
    AT LINE
    tst.w d7
    beq.s 98f
    WAIT 200
98: move.b #\after, AER
    WAIT 2*LINE
    move.b TBDR, d6
    bra done
.endm

EDGE_EXPERIMENT "Timer B moved to the start of the line", 0, 8
EDGE_EXPERIMENT "Timer B moved to the end of the line", 8, 0

#ifndef STE
/* The stopwatch takes every line for 160 bytes, so these times are out by what the line gains or loses. */
.macro BORDER_EXPERIMENT name, edge, register, pulse, normal, cycle, tries
EXPERIMENT "\name", \tries
    move.b #\edge, AER
    TIMER_B 2
    lea \register, a3
    moveq #\pulse, d2
    moveq #\normal, d3
    AT LINE+\cycle-16
    move.w #0x2500, sr
    move.b d2, (a3)
    move.b d3, (a3)
    NOPS 40
    bra done
.endm

BORDER_EXPERIMENT "Timer B as the right border opens", 0, SYNC, 0, 2, 360, 6
BORDER_EXPERIMENT "Timer B as the left border opens", 8, RESOLUTION, 2, 0, -4, 4
BORDER_EXPERIMENT "Timer B on a line that is cut short", 0, RESOLUTION, 2, 0, 152, 5

/* The value is 256 less the lines counted in a frame. */
EXPERIMENT "Timer B with the bottom border open", 2
    TIMER_B 0, 0
    AT LINE
    LONG_WAIT 198
    WAIT 440
    move.b d7, d1
    add.b d1, d1
    move.b d1, SYNC
    WAIT 80
    move.b #2, SYNC
    LONG_WAIT 49
    move.b TBDR, d6
    bra done
#endif

/* ---- Races ---- */

.macro RACE_EXPERIMENT name, instruction, length
EXPERIMENT "\name", 8
    TIMER_B 2
    HANDLER SPURIOUS_VECTOR, spurious
    AT LINE+LINE_END-16-12-\length
    move.w #0x2500, sr
    \instruction
    UNTIL_INTERRUPTED
.endm

spurious:
    moveq #SPURIOUS_VECTOR, d6
    bra done

RACE_EXPERIMENT "Timer B disabled as it fires", "move.b d6,IERA", 16
RACE_EXPERIMENT "Timer B masked as it fires", "move.b d6,IMRA", 16
RACE_EXPERIMENT "Timer B masked by bclr as it fires", "bclr #0,IMRA", 24
RACE_EXPERIMENT "Timer B's pending bit cleared as it fires", "move.b d6,IPRA", 16

.macro UNMASK_EXPERIMENT name, instruction
EXPERIMENT "\name", 1
    TIMER_B 1, 0
    AT LINE
    move.w #0x2500, sr
    \instruction
    UNTIL_INTERRUPTED
.endm

UNMASK_EXPERIMENT "pending Timer B unmasked by move", "move.b #1,IMRA"
UNMASK_EXPERIMENT "pending Timer B unmasked by bset", "bset #0,IMRA"

/* The handler shows where Timer B broke in: in the program, or in the HBL's handler. */
EXPERIMENT "Timer B during the HBL's exception", 20
    TIMER_B 2
    AT LINE+LINE_END-16-16-8-68
    HANDLER HBL_VECTOR, 1f
    move.w #0x2100, sr
    nop
1:  UNTIL_INTERRUPTED

/* The value is 0 if the second HBL was lost with the first. */
EXPERIMENT "HBL during the HBL's acknowledge", 15
    bsr next_frame
    AT 2*LINE-16-24-52
    HANDLER HBL_VECTOR, 1f
    move.w #0x2100, sr
1:  HANDLER HBL_VECTOR, interrupted
    move.w #0x2100, sr
    UNTIL_INTERRUPTED

EXPERIMENT "Timer B during Timer B's acknowledge", 10
    TIMER_B 1
    AT LINE+LINE_END-16-24-36
    HANDLER TIMER_B_VECTOR, 1f
    move.w #0x2500, sr
1:  move.b IPRA, d6
    bra done

/* ---- The ACIAs ---- */

/* The value is how often the status was read before the transmit register was free for a third byte. */
EXPERIMENT "MIDI transmitter polled", 5
    lea MIDI_ACIA, a3
    AT LINE
    move.b #0x15, (a3)
    moveq #1, d2
1:  move.b d6, 2(a3)
2:  addq.w #1, d6
    btst #1, (a3)
    beq.s 2b
    dbf d2, 1b
    bra done

/* ---- The MFP's own crystal, whose phase moves these by a few cycles ---- */

EXPERIMENT "crystal: Timer A in stop", 10
    TIMER_A 20
    AT LINE
    move.b #1, TACR
    stop #0x2500

EXPERIMENT "crystal: a slow Timer A in stop", 10
    TIMER_A 31
    AT LINE
    move.b #7, TACR
    stop #0x2500

EXPERIMENT "crystal: Timer A polled", 10
    move.b #100, TADR
    AT LINE
    move.b #1, TACR
    WAIT 500
    move.b TADR, d6
    bra done

EXPERIMENT "crystal: Timer A stopped", 10
    move.b #100, TADR
    AT LINE
    move.b #1, TACR
    WAIT 500
    move.b #0, TACR
    move.b TADR, d6
    bra done

END_OF_EXPERIMENTS
