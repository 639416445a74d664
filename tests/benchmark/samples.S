/* Sampled sound as the ST makes it: Timer A sets the YM2149's three volumes 15,360 times a second, while the main
   program copies a screen. */
#include "workload.inc"

	.equ	VECTORS_AT_0X100, 0x40		| and interrupts end by themselves
	.equ	SAMPLE_BYTES,	0x4000

	start_workload vbl
	move.b	#YM_MIXER,YM_SELECT
	move.b	#0xff,YM_WRITE			| no tone and no noise: each voice holds its level
	lea	YM_SELECT,a5
	lea	NOISE,a6
	moveq	#0,d6
	move.l	#next_sample,TIMER_A_VECTOR
	move.b	#VECTORS_AT_0X100,MFP_VECTOR
	clr.b	TIMER_A_CONTROL
	move.b	#40,TIMER_A_DATA
	move.b	#1,TIMER_A_CONTROL		| 2,457,600 Hz divided by 4
	move.b	#1<<TIMER_A_BIT,MFP_ENABLE_A
	move.b	#1<<TIMER_A_BIT,MFP_MASK_A
	move.w	#ALLOW_VBL,sr
1:	lea	NOISE,a0
	lea	SCREEN,a1
	copy_longs SCREEN_BYTES/4
	bra.s	1b

next_sample:
	move.l	(a6,d6.w),d7
	andi.l	#0x000f000f,d7
	ori.l	#(YM_VOLUME_A<<24)+((YM_VOLUME_A+1)<<8),d7
	movep.l	d7,0(a5)
	addi.w	#0x100,d7
	movep.w	d7,0(a5)
	addq.w	#4,d6
	andi.w	#SAMPLE_BYTES-1,d6
vbl:	rte
