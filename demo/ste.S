/* The STE part: a lake at dawn.

   The STE's video counter can be written, and its Shifter can skip up to 15 pixels, so every line may show any
   place in memory. The stars, the land and the caption scroll at their own speeds without a byte being moved. The
   lake is not drawn at all: its lines show the land's again, upside down, rippled and in darker colours. So it
   also mirrors the orbs, which the blitter draws while the beam is in the lower and upper border. */
#include "demo.inc"
#include "lake_data.inc"

	.equ	ORBS,		11
	.equ	ORB_SPACING,	6		| steps along the path
	.equ	ORB_PLANE,	2*ORB_SIZE	| bytes
	.equ	PANORAMA_BYTES,	panorama_end-panorama
	.equ	CAPTION_SPEED,	2

	.set	reserved, lake_spare
	reserve	clean_panorama, PANORAMA_BYTES

	.globl	ste_part
ste_part:
	bsr	black_out
	unpack_to ARENA, packed_lake
	lea	panorama,a0
	lea	clean_panorama,a1
	copy_longs PANORAMA_BYTES/4
	show_screen panorama
	move.b	#MONO_12517HZ,SAMPLE_MODE
	clr.w	time
	bsr	scroll_layers

1:	next_frame
	bsr	play_drum
	bsr	draw_frame
	addq.w	#1,time
	bsr	scroll_layers
	bsr	erase_orbs
	bsr	draw_orbs
	bsr	space_pressed
	beq.s	2f
	cmpi.w	#(CAPTION_TRAVEL-2*RIPPLE_REST)/CAPTION_SPEED,time
	bne.s	1b
2:	rts

scroll_layers:
	move.w	time,d0
	move.w	d0,d1
	lsr.w	#2,d1
	move.w	d1,stars_x
	move.w	d0,d1
	andi.w	#PERIOD-1,d1
	move.w	d1,land_x
	mulu.w	#CAPTION_SPEED,d0
	move.w	d0,caption_x
	rts

| Each line sets up the one below it, from a record at a3. The first line is black, for finding the beam.
draw_frame:
	lea	line_records,a3
	moveq	#RIPPLE_FRAMES-1,d0
	and.w	time,d0
	add.w	d0,d0
	lea	ripples,a4
	adda.w	d0,a4
	lea	COUNTER_MIDDLE,a5
	lea	FINE_SCROLL,a6
	find_beam
	repeat	LAKE_LINES
	lea	layers,a0		; takes 12
	adda.w	(a3)+,a0		; takes 12
	move.l	(a0)+,d1		; takes 12
	add.l	(a3)+,d1		; takes 16	| the address of the row
	move.w	(a3)+,d2		; takes 8
	move.w	(a4,d2.w),d2		; takes 16
	add.w	(a0),d2			; takes 8	| how many of its pixels to skip
	moveq	#0,d0			; takes 4
	move.w	d2,d0			; takes 4
	andi.w	#-16,d0			; takes 8
	lsr.w	#1,d0			; takes 8
	add.l	d0,d1			; takes 8	| whole groups of 16 by the address
	lea	PALETTE,a1		; takes 8
	wait_until 384				| this line's last word has been fetched
	movep.w	d1,0(a5)		; takes 16
	swap	d1			; takes 4
	move.b	d1,COUNTER_HIGH-COUNTER_MIDDLE(a5) ; takes 12
	move.b	d2,(a6)			; takes 8	| and the rest by the Shifter
	.rept	8
	move.l	(a3)+,(a1)+		; takes 20
	.endr
	next_line
	end_repeat
	wait_until 412
	clr.b	(a6)
	moveq	#0,d0
	set_palette d0
	rts

| Copies the scenery back over each orb: two groups of four planes on each row.
erase_orbs:
	lea	BLITTER,a6
	move.l	#(2<<16)+PANORAMA_LINE-7*2,d0
	move.l	d0,SOURCE_X_STEP(a6)
	move.l	d0,TARGET_X_STEP(a6)
	moveq	#-1,d0
	move.l	d0,FIRST_MASK(a6)
	move.w	d0,LAST_MASK(a6)
	move.w	#8,X_COUNT(a6)
	move.w	#BLIT_COPY,OPERATION(a6)
	lea	orb_places,a5
	moveq	#ORBS-1,d7
1:	move.l	(a5)+,d0
	move.l	d0,TARGET(a6)
	addi.l	#clean_panorama-panorama,d0
	move.l	d0,SOURCE(a6)
	move.w	#ORB_SIZE,Y_COUNT(a6)
	move.w	#BLIT_START,BLIT_CONTROL(a6)
	dbra	d7,1b
	rts

| One plane of the orb at a0, from wherever the source points. d2 starts the blitter; d3 is the height.
.macro	blit_plane plane
	lea	2*\plane(a0),a1
	move.l	a1,TARGET(a6)
	move.w	d3,Y_COUNT(a6)
	move.w	d2,BLIT_CONTROL(a6)
.endm

| An orb is one word wide, and the blitter shifts it across two.
draw_orbs:
	move.w	#2,SOURCE_Y_STEP(a6)
	move.w	#8,TARGET_X_STEP(a6)
	move.w	#PANORAMA_LINE-8,TARGET_Y_STEP(a6)
	move.w	#2,X_COUNT(a6)
	lea	orb+3*ORB_PLANE,a2		| the mask
	lea	path,a4
	lea	orb_places,a5
	moveq	#ORB_SIZE,d3
	move.w	time,d6
	lsl.w	#2,d6
	moveq	#ORBS-1,d7

1:	addi.w	#4*ORB_SPACING,d6
	andi.w	#4*PATH_STEPS-1,d6
	movem.w	(a4,d6.w),d0-d1			| x and y on the screen
	add.w	land_x,d0
	addq.w	#RIPPLE_REST,d0
	moveq	#15,d2
	and.w	d0,d2
	sub.w	d2,d0
	lsr.w	#1,d0
	mulu.w	#PANORAMA_LINE,d1
	lea	panorama,a0
	adda.l	d1,a0
	adda.w	d0,a0
	move.l	a0,(a5)+

	moveq	#-1,d0
	lsr.w	d2,d0
	move.w	d0,FIRST_MASK(a6)
	not.w	d0
	move.w	d0,LAST_MASK(a6)
	ori.w	#BLIT_START+NO_FINAL_READ,d2
	move.w	#BLIT_CLEAR,OPERATION(a6)
	.irp	plane, 0, 1, 2
	move.l	a2,SOURCE(a6)
	blit_plane \plane
	.endr
	move.w	#BLIT_OR,OPERATION(a6)
	move.l	#orb,SOURCE(a6)
	.irp	plane, 0, 1, 2, 3
	blit_plane \plane
	.endr
	dbra	d7,1b
	rts

| Doubles the YM2149's drum, if one starts in this frame, with a sample.
play_drum:
	moveq	#0,d0
	move.b	drum_cue,d0
	beq.s	1f
	lsl.w	#3,d0
	lea	drums-8,a0
	movem.l	(a0,d0.w),d0-d1
	lea	SAMPLE_CONTROL,a0
	movep.l	d0,0(a0)			| the address's top byte, 0, stops the sample that is playing
	movep.l	d1,SAMPLE_END-2-SAMPLE_CONTROL(a0)
	move.b	#SAMPLE_PLAY,(a0)
1:	rts

	.data
time:		.word	0
layers:		.long	panorama
stars_x:	.word	0, 0
		.long	panorama
land_x:		.word	0, 0
		.long	caption
caption_x:	.word	0, 0
orb_places:	.fill	ORBS, 4, panorama
drums:		.long	kick, kick_end, snare, snare_end, hat, hat_end
