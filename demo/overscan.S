/* The overscan part: 275 lines of 230 bytes, with no border left. include/borders.inc explains the switches.

   The scenery is one still picture. It moves because colours 0 to 7 are loaded afresh on every line, from lists
   that change with the frame: the lines that race over the ground and the slats in the sun are only colours.

                   above the horizon           below it
     0 to 3        sky, sun and stars          the ground, in planes 0 and 1
     4 to 7        chrome, and then rock       the scroller's face, whatever lies under it
     8 to 15       the logo's bevels           the scroller's outline and highlight

   The scroller has planes 2 and 3 to itself. It is drawn between the switches, while the beam is still in the sky. */
#include "demo.inc"
#include "include/borders.inc"
#include "sunset_data.inc"

	.equ	LINES,		LAST_OPEN_LINE-FIRST_OPEN_LINE+1
	.equ	BOTTOM,		LAST_NORMAL_LINE-FIRST_OPEN_LINE
	.equ	LIST_LINE,	8		| four colours

| The scroller moves 4 pixels a frame. Each frame makes one new 16-pixel column from the last and keeps it in a
| ring, so the screen shows every fourth column of the ring and nothing else is ever shifted. Two blank rows above
| and below a column wipe the trail of its bounce.
	.equ	COLUMNS,	27
	.equ	COLUMN_ROWS,	2+SCROLLER_ROWS+2
	.equ	COLUMN_BYTES,	256		| a long for each row, rounded up to a power of two
	.equ	RING_BYTES,	128*COLUMN_BYTES
	.equ	ROWS_A_LINE,	12
	.equ	SCROLLER_LINES,	COLUMNS*COLUMN_ROWS/ROWS_A_LINE

	.set	reserved, sunset_spare
	reserve	ring, RING_BYTES

	.globl	overscan_part
overscan_part:
	bsr	black_out
	unpack_to ARENA, packed_sunset
	lea	ring,a0
	move.w	#RING_BYTES/4-1,d0
1:	clr.l	(a0)+
	dbra	d0,1b
	move.l	#message,next_slice
	show_screen screen

1:	next_frame
	bsr	add_column
	bsr	animate
	bsr	draw_frame
	bsr	space_pressed
	beq.s	2f
	cmpi.l	#message_end,next_slice
	bne.s	1b
2:	rts

| The newest column is the one before, moved 4 pixels left, with a slice of a letter on its right.
add_column:
	movea.l	next_slice,a0
	lea	slices,a2
	adda.w	(a0)+,a2
	move.l	a0,next_slice
	lea	ring+2*4,a0
	movea.l	a0,a1
	move.w	newest_column,d0
	adda.w	d0,a0
	addi.w	#COLUMN_BYTES,d0
	andi.w	#RING_BYTES-1,d0
	adda.w	d0,a1
	move.w	d0,newest_column
	moveq	#2*SCROLLER_ROWS-1,d1
1:	move.w	(a0)+,d0
	lsl.w	#4,d0
	or.b	(a2)+,d0
	move.w	d0,(a1)+
	dbra	d1,1b
	rts

| Steps a pointer round a table, and leaves it in a0.
.macro	advance pointer, table, step
	movea.l	\pointer,a0
	lea	\step(a0),a0
	cmpa.l	#\table\()_end,a0
	bne.s	.Linside\@
	lea	\table,a0
.Linside\@:
	move.l	a0,\pointer
.endm

| Sets this frame's bevels, and the registers that draw_frame needs.
animate:
	advance	bevel_step, bevel_colours, 16
	movem.l	(a0),d0-d3
	movem.l	d0-d3,PALETTE+16
	advance	background_step, background_colours, LINES*LIST_LINE
	movea.l	a0,a3
	lea	foreground_colours,a4

	advance	bounce_step, bounce, 2
	move.w	(a0),d0
	moveq	#BOUNCE_HEIGHT,d1		| the scroller's colours bounce with it
	sub.w	d0,d1
	mulu.w	#LIST_LINE,d1
	addi.l	#scroller_colours,d1
	move.l	d1,scroller_list
	mulu.w	#OVERSCAN_LINE_BYTES,d0
	lea	screen+LINE_BYTES+(SCROLLER_TOP-2)*OVERSCAN_LINE_BYTES+4,a6
	adda.l	d0,a6
	move.w	newest_column,d6
	subi.w	#4*COLUMNS*COLUMN_BYTES,d6
	lea	PALETTE,a2
	rts

| The next line's colours are fetched while the beam crosses the right border, and set while it flies back.
.macro	fetch_colours
	move.l	(a3)+,d0		; takes 12
	move.l	(a3)+,d1		; takes 12
	move.l	(a4)+,d2		; takes 12
	move.l	(a4)+,d3		; takes 12
.endm

.macro	set_colours
	wait_until 460
	movem.l	d0-d3,(a2)		; takes 40
.endm

| A line is free for other work from cycle 16 to 372. This is the rest of it.
.macro	finish_line
	open_right
	fetch_colours
	stabilise
	set_colours
	open_left
.endm

.macro	plain_lines count
	repeat	\count
	finish_line
	end_repeat
.endm

.macro	copy_rows first
	.set	row, \first
	.rept	ROWS_A_LINE
	.if	row == 0
	move.l	(a5)+,(a6)		; takes 20
	.else
	move.l	(a5)+,row*OVERSCAN_LINE_BYTES(a6) ; takes 24
	.endif
	.set	row, row+1
	.endr
.endm

| a3, a4: the lists for colours 0 to 3 and 4 to 7. a2: the palette.
| a6: the scroller's top left corner. d6: the place in the ring just before its first column.
draw_frame:
	open_top
	fetch_colours
	set_colours
	open_left

	repeat	COLUMNS
	addi.w	#4*COLUMN_BYTES,d6	; takes 8
	andi.w	#RING_BYTES-1,d6	; takes 8
	lea	ring,a5			; takes 12
	adda.w	d6,a5			; takes 8
	copy_rows 0
	finish_line
	copy_rows ROWS_A_LINE
	finish_line
	copy_rows 2*ROWS_A_LINE
	addq.l	#8,a6			; takes 8
	finish_line
	end_repeat

	plain_lines HORIZON-SCROLLER_LINES

	movea.l	scroller_list,a4	; takes 20
	lea	scroller_edges,a5	; takes 12
	movem.l	(a5),d0-d3		; takes 44
	movem.l	d0-d3,16(a2)		; takes 44
	finish_line
	plain_lines BOTTOM-HORIZON-1

	open_right_and_bottom
	fetch_colours
	stabilise
	set_colours
	open_left_after_bottom
	plain_lines LINES-BOTTOM-2

	open_right
	stabilise
	clr.w	(a2)				| black, for the next frame's first line
	rts

	.data
next_slice:	.long	0
newest_column:	.word	0
bevel_step:	.long	bevel_colours
background_step: .long	background_colours
bounce_step:	.long	bounce
scroller_list:	.long	0
scroller_edges:	.word	0x001, 0x001, 0x001, 0x001, 0x777, 0x777, 0x777, 0x777
