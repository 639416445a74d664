/* Blits whose times test_blitter_times.c checks: each is timed from one `mark` to the next.
   Runs anywhere in RAM, in supervisor mode. */

#define BLITTER 0xFFFF8A00
#define PALETTE 0xFFFF8240
#define BUFFER 0x60000

#define SHARED 0x80
#define HOG 0xC0
#define FXSR 0x80
#define NFSR 0x40
#define CLEAR 0
#define COPY 3
#define XOR 6

	.macro	mark
	move.l	d7,d7
	.endm

/* Leaves the control register's address in a0 and the value that starts the blit in d0, and marks. */
	.macro	prepare mode, width, height, operation, skew=0, mask=0xFFFF, from=BUFFER, to=BUFFER+0x8000, step=2
	lea	(BLITTER+0x20).w,a0
	move.l	#0x00020002,(a0)+
	move.l	#\from,(a0)+
	move.w	#\mask,(a0)+
	move.l	#0xFFFF0000+\mask,(a0)+
	move.l	#\step*0x10001,(a0)+
	move.l	#\to,(a0)+
	move.w	#\width,(a0)+
	move.w	#\height,(a0)+
	move.w	#0x0200+\operation,(a0)+
	move.w	#(\mode&0x40)*256+\skew,(a0)
	move.w	#\mode,d0
	moveq	#-1,d1
	moveq	#7,d2
	mark
	.endm

	.macro	finish
	nop
	nop
	mark
	.endm

	.macro	blit arguments:vararg
	prepare	\arguments
	move.b	d0,(a0)
1:	tst.b	(a0)
	bmi.s	1b
	finish
	.endm

/* Starts a shared blit and waits for it with `work` in the loop. */
	.macro	beside work:vararg
	prepare	SHARED, 20, 12, COPY
	move.b	d0,(a0)
1:	\work
	tst.b	(a0)
	bmi.s	1b
	finish
	.endm

	.text
	move.w	#0x2700,sr

	blit	HOG, 1, 1, CLEAR
	blit	HOG, 20, 10, CLEAR
	blit	HOG, 20, 10, COPY
	blit	HOG, 20, 10, XOR
	blit	HOG, 20, 10, COPY, 0, 0x0FF0
	blit	HOG, 20, 10, COPY, FXSR
	blit	HOG, 20, 10, COPY, NFSR
	blit	HOG, 1, 10, COPY, FXSR+NFSR
	blit	HOG, 1, 100, COPY, 0, 0xFFFF, BUFFER, PALETTE, 0
	blit	HOG, 16, 1, COPY, 0, 0xFFFF, PALETTE

	/* What follows the write decides how much of it runs during the blit. */
	prepare	HOG, 20, 1, COPY
	move.b	d0,(a0)
	mulu	d1,d1
	finish

	prepare	HOG, 20, 1, COPY
	bset	d2,(a0)
	mulu	d1,d1
	finish

	prepare	HOG, 4, 1, COPY
	bset	d2,(a0)
	mulu	d1,d1
	finish

	prepare	HOG, 20, 1, COPY
	bset	d2,(a0)
	lsl.l	#7,d1
	finish

	prepare	HOG, 20, 1, COPY
	bset	d2,(a0)
	bra.w	1f
1:	finish

	prepare	HOG, 20, 1, COPY
	tas	(a0)
	finish

	prepare	HOG, 20, 1, COPY
	exg	d1,d3
	or.b	d0,(a0)
	exg	d1,d3
	finish

	blit	SHARED, 1, 1, CLEAR
	blit	SHARED, 62, 1, CLEAR
	blit	SHARED, 63, 1, CLEAR
	blit	SHARED, 64, 1, CLEAR
	blit	SHARED, 65, 1, CLEAR
	blit	SHARED, 127, 1, CLEAR
	blit	SHARED, 20, 50, COPY
	blit	SHARED, 20, 50, XOR, FXSR

	beside	nop
	beside	mulu d2,d1
	beside	exg d1,d3
	beside	movem.l BUFFER,d3-d6
	beside	divu d2,d1
	beside	tst.b 0xFFFFFA01.w
	beside	move.w d1,PALETTE.w

	/* TOS's way: take the bus back at once. */
	prepare	SHARED, 20, 50, COPY
	move.b	d0,(a0)
1:	bset	d2,(a0)
	nop
	bne.s	1b
	finish

	prepare	SHARED, 20, 50, XOR
	move.b	d0,(a0)
1:	tas	(a0)
	nop
	bmi.s	1b
	finish

	/* A pause, and the rest. */
	prepare	SHARED, 200, 1, CLEAR
	move.b	d0,(a0)
	nop
	move.b	#0,(a0)
	moveq	#50,d3
1:	dbf	d3,1b
	move.b	#HOG,(a0)
	finish

	stop	#0x2700
