/* Opening the borders.

   The GLUE starts and ends the picture by comparing its counters, for equality, with numbers that depend on the
   screen mode. Be in another mode at the moment of a comparison, and it comes too soon or not at all:

     left     High resolution starts its lines at cycle 4, not 56: 26 more bytes.
     right    50 Hz ends them at 376, and 60 Hz at 372. Be in 50 at 372 and in 60 at 376, and nothing ends the line
              until the horizontal sync does, at 464: 44 more bytes.
     top      60 Hz starts the picture after line 33, not 62.
     bottom   50 Hz ends it after line 262, and 60 Hz after 233. Be in 60 as line 262 ends, and it runs on to 309.

   The cycles below suit the ST in all four wake states, and the STE. The macros for a line expect:
     a0  SYNC           d4  0: 60 Hz, or low resolution
     a1  RESOLUTION     d5  2: 50 Hz, or high resolution */

	.equ	OVERSCAN_LINE_BYTES, 230
	.equ	FIRST_OPEN_LINE, 35		| line 34 is spent on finding the beam, and has 160 bytes
	.equ	LAST_NORMAL_LINE, 262
	.equ	LAST_OPEN_LINE, 309

.macro	prepare_borders handler_that_returns
	move.l	#\handler_that_returns,HBL_VECTOR
	move.b	#1<<TIMER_A_BIT,MFP_ENABLE_A	| but masked: it is only polled
.endm

| For the start of the VBL handler. Timer A runs out early in line 32, which leaves the lines before free for work
| that takes any time.
.macro	start_top_timer
	clr.b	TIMER_A_CONTROL
	clr.b	MFP_PENDING_A
	move.b	#100,TIMER_A_DATA
	move.b	#4,TIMER_A_CONTROL		| 2,457,600 Hz divided by 50
.endm

| Leaves the beam found, on line 34, and the four registers set.
.macro	open_top
	lea	SYNC,a0
	moveq	#0,d4
	moveq	#2,d5
.Learly\@:
	btst	#TIMER_A_BIT,MFP_PENDING_A
	beq.s	.Learly\@
	stop	#ALLOW_HBL			| takes the HBL that has long been waiting
	stop	#ALLOW_HBL			| and wakes as line 33 begins
	.set	beam, 80			| give or take 8, which is close enough for this border
	move.w	#ALLOW_NOTHING,sr	; takes 16
	write_at 400, d4, a0
	next_line
	write_at 8, d5, a0
	find_beam
	lea	SYNC,a0			; takes 8
	lea	RESOLUTION,a1		; takes 8
.endm

| Ends one line and begins the next.
.macro	open_left
	next_line
	write_at 0, d5, a1
	write_at 12, d4, a1
.endm

.macro	open_right
	write_at 376, d4, a0
	write_at 384, d5, a0
.endm

| The Shifter takes words in fours, and 230 bytes leave three over, which would shift the planes of the next line.
| A moment of high resolution, out of sight, hurries it into swallowing them.
.macro	stabilise
	write_at 444, d5, a1
	write_at 456, d4, a1
.endm

| On line 262 these replace open_right and open_left: the 60 Hz that opens the right border stays for the bottom.
.macro	open_right_and_bottom
	write_at 376, d4, a0
.endm

.macro	open_left_after_bottom
	open_left
	write_at 20, d5, a0
.endm
