/* The Lockstep demo: loads the rest of the disk behind a title, then shows the parts in turn for ever. */
#include "demo.inc"
#include "include/borders.inc"
#include "include/floppy.inc"
#include "notice_data.inc"
#include "title_data.inc"

	.equ	MOUSE_OFF,	0x12		| a keyboard command
	.equ	SPACE_BAR,	0x39
	.equ	MOTOR_FRAMES,	120		| the drive stops ten turns after its last use, but only if selected

	.globl	start, space_pressed, black_out

start:	lea	STACK,sp
	bsr	start_music
	move.w	#ALLOW_NOTHING,sr
	probe	"tst.b SAMPLE_CONTROL"
	seq	is_ste
	move.l	VBL_VECTOR,tos_vbl
	move.l	#loading_vbl,VBL_VECTOR
	bsr	black_out
	btst	#1,RESOLUTION
	bne	monochrome
	bsr	load_behind_title

	take_over vbl
	prepare_borders return
	move.b	#MOUSE_OFF,KEYBOARD_DATA	| or its movements could pass for keys
parts:	bsr	overscan_part
	bsr	spectrum_part
	tst.b	is_ste
	beq.s	parts
	bsr	ste_part
	bra.s	parts

monochrome:
	unpack_to notice_screen, packed_notice
	show_screen notice_screen
1:	stop	#ALLOW_VBL
	bra.s	1b

| Carries on from where the boot sector stopped.
load_behind_title:
	unpack_to title_screen, packed_title
	show_screen title_screen
	low_resolution_at_50hz
	lea	title_palette,a0
	set_palette (a0)+
	move.l	#st_load_end,d6
	tst.b	is_ste
	beq.s	1f
	move.l	#ste_load_end,d6
1:	read_track
	bsr.s	draw_progress
	cmpa.l	d6,a6
	bcs.s	1b
	rts

| Lights as much of the 128-pixel bar as a6 has gone of its way to d6.
draw_progress:
	move.l	d6,d0
	subi.l	#program_start,d0
	lsr.l	#3,d0
	lea	title_screen+BAR_TOP*LINE_BYTES+96/2,a0
	lea	program_start,a1
	moveq	#8-1,d1
1:	adda.l	d0,a1
	cmpa.l	a1,a6
	bcs.s	2f
	move.w	#-1,(a0)
	move.w	#-1,LINE_BYTES(a0)
	addq.l	#8,a0
	dbra	d1,1b
2:	rts

| Begins a part: a black screen, and the music playing on while the part unpacks.
black_out:
	move.w	#ALLOW_VBL,sr
	move.w	frames,d0
1:	cmp.w	frames,d0
	beq.s	1b
	moveq	#0,d0
	set_palette d0
	rts

| Sets Z if the space bar has just gone down.
space_pressed:
	moveq	#1,d0
	and.b	KEYBOARD_STATUS,d0
	beq.s	1f
	move.b	KEYBOARD_DATA,d0
1:	cmpi.b	#SPACE_BAR,d0
	rts

loading_vbl:
	addq.w	#1,frames
	bsr	play_music
	move.l	tos_vbl,-(sp)
	rts

vbl:	start_top_timer
	addq.w	#1,frames
	bsr	play_music
	subq.w	#1,motor_countdown
	bne.s	return
	move.b	#YM_PORT_A,YM_SELECT
	move.b	#NO_DRIVE,YM_WRITE
return:	rte

	.data
tos_vbl:	.long	0
frames:		.word	0
motor_countdown: .word	MOTOR_FRAMES
is_ste:		.word	0
packed_title:	.incbin	"title.packed"
packed_notice:	.incbin	"notice.packed"
	.even

	.section .later, "a"
	.globl	packed_sunset, packed_picture, packed_lake
packed_sunset:	.incbin	"sunset.packed"
packed_picture:	.incbin	"picture.packed"
st_load_end:
packed_lake:	.incbin	"lake.packed"
ste_load_end:
