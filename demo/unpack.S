/* Unpacks from a0 to a1. Uses d0 to d2 and a2.

   The data is a chain of sequences: a token, some bytes to take as they are, and a distance from which to repeat
   earlier output. The token's high nibble counts the bytes, and its low one is the repeat's length less 3; where
   either is 15, the true figure is a number that follows the token or the distance. A distance of 0 is the end.
   Numbers and distances are one byte, or two if the top bit of the first is set. */

.macro	read_number register
	moveq	#0,\register
	move.b	(a0)+,\register
	bpl.s	.Lshort\@
	add.b	\register,\register
	lsl.w	#7,\register
	move.b	(a0)+,\register
.Lshort\@:
.endm

	.globl	unpack
unpack:	moveq	#0,d0
	move.b	(a0)+,d0
	moveq	#15,d1
	and.w	d0,d1
	lsr.w	#4,d0
	cmpi.w	#15,d0
	bne.s	2f
	read_number d0
	bra.s	2f
1:	move.b	(a0)+,(a1)+
2:	dbra	d0,1b

	read_number d2
	tst.w	d2
	beq.s	4f
	movea.l	a1,a2
	suba.w	d2,a2
	cmpi.w	#15,d1
	bne.s	1f
	read_number d1
1:	move.b	(a2)+,(a1)+
	move.b	(a2)+,(a1)+
3:	move.b	(a2)+,(a1)+
	dbra	d1,3b
	bra.s	unpack
4:	rts
