/* Reading whole tracks from drive A. They are numbered in the order of the disk: side 0, side 1, next cylinder. */

	.equ	TRACK_SECTORS,	9
	.equ	TRACK_BYTES,	TRACK_SECTORS*512
	.equ	FIRST_TRACK,	2		| where the file system's data begins
	.equ	FLOPRD,		8

| Reads track d7 to a6, trying until it succeeds, and moves both on. TOS may change d0 to d2 and a0 to a2.
.macro	read_track
.Lagain\@:
	move.w	#TRACK_SECTORS,-(sp)
	moveq	#1,d0
	and.w	d7,d0
	move.w	d0,-(sp)			| side
	move.w	d7,-(sp)
	lsr.w	(sp)				| cylinder
	move.w	#1,-(sp)			| first sector
	clr.w	-(sp)				| drive
	clr.l	-(sp)
	move.l	a6,-(sp)
	move.w	#FLOPRD,-(sp)
	trap	#14
	lea	20(sp),sp
	tst.w	d0
	bne.s	.Lagain\@
	addq.w	#1,d7
	lea	TRACK_BYTES(a6),a6
.endm
