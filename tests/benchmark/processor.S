/* A 68000 that never waits: a sieve, a sort, a checksum, arithmetic and block moves, with the screen left still. */
#include "workload.inc"

	.equ	SIEVE_SIZE,	4096
	.equ	SORT_SIZE,	128

	start_workload vbl
	move.w	#ALLOW_VBL,sr
1:	bsr.s	sieve
	bsr.s	sort
	bsr	checksum
	bsr	project
	bsr	move_blocks
	bra.s	1b

sieve:	lea	WORK,a0
	move.w	#SIEVE_SIZE/4-1,d0
1:	clr.l	(a0)+
	dbra	d0,1b
	lea	WORK,a0
	moveq	#2,d0
2:	tst.b	(a0,d0.w)
	bne.s	5f
	move.w	d0,d1
	bra.s	4f
3:	st	(a0,d1.w)
4:	add.w	d0,d1
	cmpi.w	#SIEVE_SIZE,d1
	bcs.s	3b
5:	addq.w	#1,d0
	cmpi.w	#SIEVE_SIZE,d0
	bne.s	2b
	rts

| By insertion, above a 0 that ends each search.
sort:	lea	NOISE,a0
	lea	WORK,a1
	clr.w	(a1)+
	moveq	#SORT_SIZE-1,d0
1:	move.w	(a0)+,d1
	movea.l	a1,a2
	addq.l	#2,a1
	bra.s	3f
2:	move.w	(a2),2(a2)
3:	cmp.w	-(a2),d1
	bcs.s	2b
	move.w	d1,2(a2)
	dbra	d0,1b
	rts

| CRC-32, bit by bit.
checksum:
	lea	NOISE,a0
	move.l	#0xedb88320,d3
	moveq	#-1,d0
	move.w	#512-1,d1
1:	move.b	(a0)+,d2
	eor.b	d2,d0
	moveq	#8-1,d2
2:	lsr.l	#1,d0
	bcc.s	3f
	eor.l	d3,d0
3:	dbra	d2,2b
	dbra	d1,1b
	rts

| Turns points and puts them in perspective, through a call such as a compiler makes.
project:
	lea	NOISE,a0
	lea	WORK,a1
	move.w	#256-1,d7
1:	move.l	(a0)+,-(sp)
	jsr	project_point
	addq.l	#4,sp
	move.w	d0,(a1)+
	dbra	d7,1b
	rts

project_point:
	link	a6,#0
	movem.w	8(a6),d0-d1
	muls.w	#181,d0
	muls.w	#-97,d1
	add.l	d1,d0
	asr.l	#6,d0
	swap	d1
	ori.w	#0x400,d1
	divs.w	d1,d0
	unlk	a6
	rts

move_blocks:
	lea	NOISE,a0
	lea	WORK+0x8000,a1
	move.w	#512-1,d0
1:	movem.l	(a0)+,d1-d7/a2-a4
	movem.l	d1-d7/a2-a4,-(a1)
	dbra	d0,1b
	rts

vbl:	rte
