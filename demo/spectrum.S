/* The Spectrum 512 part: a ray-traced picture. include/spectrum.inc explains the trick.

   The picture opens from its middle like a shutter: it is shown with colours that start black, and each frame
   copies in the true ones of two more lines. */
#include "demo.inc"
#include "include/spectrum.inc"
#include "picture_data.inc"

	.equ	PART_FRAMES,	500
	.equ	MIDDLE_LINE,	SPECTRUM_LINES/2
	.equ	SHOWN_BYTES,	(SPECTRUM_LINES+1)*SPECTRUM_LINE_COLOURS
	.equ	true_colours,	spu_file+SCREEN_BYTES

	.set	reserved, picture_spare
	reserve	shown_colours, SHOWN_BYTES

	.globl	spectrum_part
spectrum_part:
	bsr	black_out
	unpack_to ARENA, packed_picture
	lea	shown_colours,a0
	move.w	#SHOWN_BYTES/4-1,d0
1:	clr.l	(a0)+
	dbra	d0,1b
	show_screen spu_file

	moveq	#0,d6				| frames so far
1:	next_frame
	cmpi.w	#MIDDLE_LINE,d6
	bhi.s	2f
	move.w	d6,d0
	bsr	reveal_line
	move.w	d6,d0
	neg.w	d0
	bsr	reveal_line
2:	lea	shown_colours,a4
	show_spectrum
	bsr	space_pressed
	beq.s	3f
	addq.w	#1,d6
	cmpi.w	#PART_FRAMES,d6
	bne	1b
3:	rts

| d0: how far the line is below the middle.
reveal_line:
	muls.w	#SPECTRUM_LINE_COLOURS,d0
	lea	true_colours+MIDDLE_LINE*SPECTRUM_LINE_COLOURS,a0
	lea	shown_colours+MIDDLE_LINE*SPECTRUM_LINE_COLOURS,a1
	adda.w	d0,a0
	adda.w	d0,a1
	copy_longs SPECTRUM_LINE_COLOURS/4
	rts
