/* What every workload starts with. Each is a boot disk that runs for ever. */
#include "include/hardware.inc"
#include "include/system.inc"
#include "include/beam.inc"

	.equ	SCREEN,		0x40000		| 64 KB of noise
	.equ	NOISE,		0x50000		| and 64 KB more
	.equ	WORK,		0x60000
	.equ	NATFEATS_ID,	0x7300
	.equ	NATFEATS_CALL,	0x7301

| Takes the machine, shows noise in 16 colours, and tells the benchmark through NatFeats that it has got this far.
.macro	start_workload vbl_handler
	.globl	start
start:	lea	SCREEN,sp
	take_over \vbl_handler
	lea	SCREEN,a0
	moveq	#1,d0
	move.w	#0x20000/4-1,d1
1:	rol.l	#7,d0
	addi.l	#0x9e3779b9,d0
	eor.w	d1,d0
	move.l	d0,(a0)+
	dbra	d1,1b
	show_screen SCREEN
	next_frame
	next_frame
	low_resolution_at_50hz
	lea	sixteen_colours,a0
	set_palette (a0)+

	pea	feature_name
	clr.l	-(sp)
	.word	NATFEATS_ID
	pea	greeting
	move.l	d0,-(sp)
	clr.l	-(sp)
	.word	NATFEATS_CALL
	lea	SCREEN,sp

	.data
sixteen_colours:
	.word	0x003, 0x700, 0x070, 0x770, 0x007, 0x707, 0x077, 0x777
	.word	0x222, 0x410, 0x142, 0x542, 0x135, 0x425, 0x256, 0x555
feature_name:
	.asciz	"NF_STDERR"
greeting:
	.asciz	"workload running\n"
	.even
	.text
.endm
