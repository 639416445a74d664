/* An STE whose blitter never rests, in both of its modes, while stereo samples play at 50,066 Hz. */
#include "workload.inc"

	.equ	STEREO_50066HZ,	3
	.equ	BLIT_XOR,	0x0206
	.equ	BLIT_SHARED,	0x8000		| start, and take turns with the 68000
	.equ	BUSY_BIT,	7

	start_workload vbl
	lea	SAMPLE_CONTROL,a0
	move.l	#NOISE,d0
	movep.l	d0,0(a0)
	move.l	#WORK,d0
	movep.l	d0,SAMPLE_END-2-SAMPLE_CONTROL(a0)
	move.b	#STEREO_50066HZ,SAMPLE_MODE
	move.b	#SAMPLE_PLAY+SAMPLE_REPEAT,(a0)
	move.w	#ALLOW_VBL,sr
	lea	BLITTER,a6
	moveq	#-1,d0
	move.l	d0,FIRST_MASK(a6)
	move.w	d0,LAST_MASK(a6)

| Half a screen is copied in turns with the 68000.
again:	move.l	#0x00020002,SOURCE_X_STEP(a6)
	move.l	#0x00020002,TARGET_X_STEP(a6)
	move.l	#NOISE,SOURCE(a6)
	move.l	#SCREEN,TARGET(a6)
	move.w	#LINE_BYTES/2,X_COUNT(a6)
	move.w	#100,Y_COUNT(a6)
	move.w	#BLIT_COPY,OPERATION(a6)
	move.w	#BLIT_SHARED,BLIT_CONTROL(a6)
1:	btst	#BUSY_BIT,BLIT_CONTROL(a6)
	bne.s	1b

| Then 64 objects of one plane are shifted into place, with the bus held.
	move.l	#(8<<16)+LINE_BYTES-2*8,TARGET_X_STEP(a6)
	move.w	#3,X_COUNT(a6)
	move.w	#BLIT_XOR,OPERATION(a6)
	lea	SCREEN,a0
	moveq	#64-1,d7
2:	move.l	a0,TARGET(a6)
	lea	2*LINE_BYTES+18(a0),a0
	move.w	#32,Y_COUNT(a6)
	moveq	#15,d0
	and.w	d7,d0
	ori.w	#BLIT_START,d0
	move.w	d0,BLIT_CONTROL(a6)
	dbra	d7,2b
	bra	again

vbl:	rte
