/* The music player. art/tune.py has worked out every frame, so this only hands the values to the YM2149.

   Each of the three voices has a word for each frame: its volume in the top four bits, and its tone's period. A
   fourth row of words holds the mixer, then three bits that name a drum and five of noise period. */
#include "demo.inc"
#include "tune_data.inc"

	.globl	start_music, play_music, drum_cue

.macro	set_ym register, value
	move.b	#\register,(a1)
	move.b	\value,YM_WRITE-YM_SELECT(a1)
.endm

start_music:
	unpack_to TUNE, packed_tune
	rts

| Once a frame. Keeps all registers.
play_music:
	movem.l	d0/a0-a1,-(sp)
	lea	YM_SELECT,a1
	lea	voices,a0
	adda.w	position,a0
	.irp	voice, 0, 1, 2
	move.b	(a0),d0
	set_ym	2*\voice, 1(a0)
	set_ym	2*\voice+1, d0			| the chip ignores the volume's bits here
	lsr.b	#4,d0
	set_ym	YM_VOLUME_A+\voice, d0
	lea	2*TUNE_FRAMES(a0),a0
	.endr
	set_ym	YM_MIXER, (a0)+
	move.b	(a0),d0
	set_ym	YM_NOISE, d0
	lsr.b	#5,d0
	move.b	d0,drum_cue

	addq.w	#2,position
	cmpi.w	#2*TUNE_FRAMES,position
	bne.s	1f
	clr.w	position
1:	movem.l	(sp)+,d0/a0-a1
	rts

	.data
position:	.word	0
drum_cue:	.byte	0			| the drum that starts in this frame: 1 kick, 2 snare, 3 hi-hat
packed_tune:	.incbin	"tune.packed"
	.even
