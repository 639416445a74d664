/* A ROM that runs timing experiments and prints their results through NatFeats, on any emulator.

   An experiment is tried several times, each time four cycles later, and prints a line: its name, and for each
   try VALUE@TIME. The value is d6. The time is when `done` was reached, in cycles from the start of the first
   displayed line of a 50 Hz frame, measured with the video counter. An interrupt ends the try: its value is how
   many bytes of code had been run since AT.

   An experiment starts in the top border, in RAM, with interrupts masked and the MFP quiet. It finds a0 at the
   video counter and a1 at spare RAM, and may change d0-d6 and a1-a4. */

/* Hatari lets the header's version choose the model. */
#ifdef STE
#define ROM_START 0xe00000
#define VERSION 0x0162
#else
#define ROM_START 0xfc0000
#define VERSION 0x0104
#endif

#define RAM_COPY 0x10000
#define SCREEN 0x40000
#define SPARE 0x8000
#define STACK 0x7000
#define TEXT 0x2000

#define SPURIOUS_VECTOR 0x60
#define HBL_VECTOR 0x68
#define VBL_VECTOR 0x70
#define TIMER_B_VECTOR 0x120
#define TIMER_A_VECTOR 0x134
#define TRAP_0_VECTOR 0x80

MEMORY_CONFIGURATION = 0xffff8001
VIDEO_BASE_HIGH = 0xffff8201
VIDEO_BASE_MIDDLE = 0xffff8203
VIDEO_COUNTER = 0xffff8209
SYNC = 0xffff820a
PALETTE = 0xffff8240
RESOLUTION = 0xffff8260
YM = 0xffff8800
GPIP = 0xfffffa01
AER = 0xfffffa03
IERA = 0xfffffa07
IERB = 0xfffffa09
IPRA = 0xfffffa0b
ISRA = 0xfffffa0f
IMRA = 0xfffffa13
VR = 0xfffffa17
TACR = 0xfffffa19
TBCR = 0xfffffa1b
TADR = 0xfffffa1f
TBDR = 0xfffffa21
ACIA = 0xfffffc00
MIDI_ACIA = 0xfffffc04
MIDI_DATA = 0xfffffc06

#define NF_ID .word 0x7300
#define NF_CALL .word 0x7301

#define LINE 512
/* When `synchronise` returns on the first try; and what `done` takes off its reading. */
#define SYNCHRONISED 316
#define STOPWATCH_OFFSET -8
#define MOST_TRIES 32

.macro EXPERIMENT name, tries
    .text 1
    .word 91f - start, 92f - start, \tries
    .text 2
91: .asciz "\name:"
    .text 0
92:
.endm

/* Lets so many cycles pass, a multiple of four. Changes d0. */
.macro WAIT cycles
    .if (\cycles) >= 36
        move.w #((\cycles) - 24) / 12, d0
93:     dbf d0, 93b
        .rept ((\cycles) - 24) % 12 / 4
            nop
        .endr
    .else
        .rept (\cycles) / 4
            nop
        .endr
    .endif
.endm

/* What follows starts at this cycle on the first try. No HBL is pending from before the first displayed line. */
.macro AT cycle
    lea 94f(pc), a5
    bsr synchronise
    WAIT (\cycle)-SYNCHRONISED
94:
.endm

.macro NOPS count
    .rept \count
        nop
    .endr
.endm

.macro HANDLER vector, label
    lea \label(pc), a2
    move.l a2, \vector\().w
.endm

    .text 1
experiments:
    .text 0
start:
    bra.s reset
    .word VERSION
    .long ROM_START + reset - start, ROM_START
    .fill 16, 1, 0
    .word 3 /* a PAL ROM */
    .fill 18, 1, 0

reset:
    move.w #0x2700, sr
    move.b #5, MEMORY_CONFIGURATION
    move.b #2, SYNC
    clr.b RESOLUTION
    move.b #SCREEN >> 16, VIDEO_BASE_HIGH
    clr.b VIDEO_BASE_MIDDLE
    lea start(pc), a0
    lea RAM_COPY, a1
    move.w #0x8000 / 4 - 1, d0
1:  move.l (a0)+, (a1)+
    dbf d0, 1b
    jmp RAM_COPY + in_ram - start

/* The results must not depend on the E clock's phase at power-on. So first find the one frame in five in which
   an access to the ACIA takes longest. */
in_ram:
    lea STACK, sp
    moveq #0, d7
    bsr next_frame
1:  bsr next_frame
    bsr synchronise
    WAIT 320
    move.b (a0), d1
    tst.b ACIA
    sub.b (a0), d1
    cmp.b #-(8 + 28) / 2, d1
    bne.s 1b

    lea experiments(pc), a6
next_experiment:
    move.w (a6), d0
    beq.s all_done
    lea start(pc), a1
    add.w d0, a1
    bsr print
    moveq #0, d7
next_try:
    bsr next_frame
    lea SPARE, a1
    moveq #0, d6
    move.w 2(a6), d0
    lea start(pc), a2
    jmp (a2, d0.w)

interrupted:
    move.l 2(sp), d6
    sub.l a5, d6
done:
    move.w #0x2700, sr
    bsr stopwatch
    lea STACK, sp
    lea TEXT + 32, a1
    clr.b (a1)
    bsr put_number
    move.b #'@', -(a1)
    move.l d6, d0
    bsr put_number
    move.b #' ', -(a1)
    bsr print
    addq.w #1, d7
    cmp.w 4(a6), d7
    blo.s next_try
    lea newline(pc), a1
    bsr print
    addq.l #6, a6
    bra.s next_experiment

all_done:
    pea nf_shutdown(pc)
    clr.l -(sp)
    NF_ID
    move.l d0, 4(sp)
    NF_CALL
1:  bra.s 1b

/* Quietens the MFP and waits for the VBL. */
next_frame:
    clr.b TACR
    clr.b TBCR
    clr.b IERA
    clr.b IERB
    clr.b AER
    move.b #0x40, VR
    move.b #3, MIDI_ACIA
    HANDLER VBL_VECTOR, ignore
    move.w #0x2300, sr
    stop #0x2300
    move.w #0x2700, sr
    HANDLER VBL_VECTOR, interrupted
    HANDLER TIMER_A_VECTOR, interrupted
    HANDLER TIMER_B_VECTOR, interrupted
    HANDLER TRAP_0_VECTOR, ignore
    lea VIDEO_COUNTER, a0
    rts

ignore:
    rte

/* Returns at cycle SYNCHRONISED + 4 * d7. */
synchronise:
    HANDLER HBL_VECTOR, ignore
    lea interrupted(pc), a2
    moveq #MOST_TRIES, d1
    sub.w d7, d1
    add.w d1, d1
    sub.w #56, d1
1:  tst.b (a0)
    beq.s 1b
    move.w #0x2100, sr
    move.w #0x2700, sr
    move.b (a0), d0
    ext.w d0
    add.w d1, d0
    jmp 2f(pc, d0.w)
2:  NOPS (MOST_TRIES+20)
    move.l a2, HBL_VECTOR.w
    rts

/* d0 is the time of the call. Goes round until it sees the counter move steadily, with no carry. */
#define STOPWATCH_ROUND 80
stopwatch:
    moveq #-1, d3
1:  addq.w #1, d3
    move.b -2(a0), d2
    move.b (a0), d0
    move.b (a0), d1
    move.b -2(a0), d4
    sub.b d0, d1
    subq.b #4, d1
    sub.b d2, d4
    or.b d4, d1
    nop
    nop
    bne.s 1b
    lsl.w #8, d2
    move.b d0, d2
    moveq #0, d0
    move.w d2, d0
    divu #160, d0
    move.l d0, d1
    swap d1
    mulu #LINE, d0
    add.w d1, d0
    add.w d1, d0
    mulu #STOPWATCH_ROUND, d3
    sub.w d3, d0
    add.w #STOPWATCH_OFFSET, d0
    rts

/* Writes the low word of d0 in decimal before a1. */
put_number:
    and.l #0xffff, d0
    divu #10, d0
    swap d0
    add.b #'0', d0
    move.b d0, -(a1)
    swap d0
    tst.w d0
    bne.s put_number
    rts

print:
    move.l a1, -(sp)
    pea nf_stderr(pc)
    clr.l -(sp)
    NF_ID
    move.l d0, 4(sp)
    NF_CALL
    lea 12(sp), sp
    rts

nf_stderr: .asciz "NF_STDERR"
nf_shutdown: .asciz "NF_SHUTDOWN"
newline: .asciz "\n"
    .even

.macro END_OF_EXPERIMENTS
    .text 1
    .word 0
.endm
