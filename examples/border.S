/* Opens the right border on the lower half of the screen, or would: its switch comes 4 cycles late.
   docs/monitor.md finds the fault. For any ST or STE with a colour monitor; it runs until a reset. */

	.equ	VBL_VECTOR,	0x70
	.equ	BASE_HIGH,	0xffff8201
	.equ	BASE_MIDDLE,	0xffff8203
	.equ	COUNTER_LOW,	0xffff8209
	.equ	SYNC,		0xffff820a
	.equ	PALETTE,	0xffff8240
	.equ	RESOLUTION,	0xffff8260
	.equ	MFP_ENABLE_A,	0xfffffa07
	.equ	MFP_ENABLE_B,	0xfffffa09
	.equ	HALF,		100		| lines

.macro	pause cycles
	.rept	(\cycles)/4
	nop
	.endr
.endm

| The program's header. All addresses are relative, so nothing needs relocating.
	.word	0x601a
	.long	screen-start, 0, 256+HALF*(160+204), end_of_symbols-screen, 0, 0
	.word	0

start:	clr.l	-(sp)
	move.w	#0x20,-(sp)		| Super
	trap	#1
	clr.b	MFP_ENABLE_A.w
	clr.b	MFP_ENABLE_B.w
	lea	vbl(pc),a0
	move.l	a0,VBL_VECTOR.w
	stop	#0x2300
	clr.b	RESOLUTION.w
	move.b	#2,SYNC.w
	movem.l	colours(pc),d0-d7
	movem.l	d0-d7,PALETTE.w

	lea	screen+255(pc),a0
	move.l	a0,d0
	clr.b	d0
	movea.l	d0,a0
	lsr.l	#8,d0
	move.b	d0,BASE_MIDDLE.w
	lsr.w	#8,d0
	move.b	d0,BASE_HIGH.w
	moveq	#160/2,d0
	bsr	bars
	moveq	#204/2,d0
	bsr	bars

| The video counter starts to move on line 63. The value read tells how late the loop saw that, and a shift of
| the opposite length makes up for it.
picture:
	stop	#0x2300
	lea	COUNTER_LOW.w,a0
	moveq	#15,d1
1:	move.b	(a0),d0
	beq.s	1b
	sub.b	d0,d1
	lsl.w	d1,d0			| ends at cycle 116

	lea	SYNC.w,a0		| 124
	moveq	#0,d0			| 128: 60 Hz
	moveq	#2,d1			| 132: 50 Hz
	moveq	#HALF-1,d7		| 136
closed:	pause	512-12
	dbra	d7,closed		| 140, as the last one takes 4 more
	moveq	#HALF-1,d7		| 144

open:	pause	372-144
switch:	nop				| The fault: this belongs after the two writes.
	move.b	d0,(a0)
	move.b	d1,(a0)
	pause	512+144-392-12
	dbra	d7,open
	bra	picture

vbl:	rte

| Fills HALF lines of d0 words at a0 with upright bars, one colour to each 16 pixels.
bars:	moveq	#HALF-1,d7
1:	moveq	#0,d1			| the word: its plane in bits 1-0, its bar above
2:	move.l	d1,d2
	lsr.w	#2,d2
	divu	#15,d2
	swap	d2
	addq.w	#1,d2			| the colour
	moveq	#3,d3
	and.w	d1,d3
	btst	d3,d2
	sne	d2
	ext.w	d2
	move.w	d2,(a0)+
	addq.w	#1,d1
	cmp.w	d0,d1
	bne.s	2b
	dbra	d7,1b
	rts

colours:
	.word	0x112, 0x612, 0x731, 0x751, 0x772, 0x572, 0x262, 0x164
	.word	0x166, 0x157, 0x137, 0x227, 0x426, 0x526, 0x625, 0x623

| In memory the screen starts here. In the file the symbols do, in Digital Research's format.
screen:
.irp	name, start, picture, closed, open, switch, vbl, bars, colours, screen
1:	.ascii	"\name"
	.fill	8-(.-1b), 1, 0
	.word	0xa200			| defined, global, in the text
	.long	\name-start
.endr
end_of_symbols:
	.long	0
