/* Code that runs in lockstep with the beam.

   A 50 Hz line lasts 512 cycles, and an instruction always takes the same time, so a program that has once found
   the beam can follow it by counting. The assembler does the counting: `beam` is the cycle of the line at which
   the next instruction will start. A normal line is fetched from cycle 56 to 376, and pixel x shows at 83 + x.

   RAM serves the 68000 only on every fourth cycle, so the times given here are the manual's, rounded up to four. */

	.equ	LINE_CYCLES, 512

| Follows each counted instruction.
.macro	takes cycles
	.set	beam, beam+\cycles
.endm

.macro	wait_until cycle
	.if	beam > \cycle
	.error	"too much work for this part of the line"
	.else
	.rept	(\cycle-beam)/4
	nop
	.endr
	.endif
	.set	beam, \cycle
.endm

| Writes a data register's low byte through an address register, so that it lands at that cycle.
.macro	write_at cycle, value, register
	wait_until \cycle-4
	move.b	\value,(\register)	; takes 8
.endm

| From here on, cycles are counted from the start of the next line.
.macro	next_line
	.set	beam, beam-LINE_CYCLES
.endm

| What stands between these two is run `count` times, and must take whole lines. Uses d7.
.macro	repeat count
	move.w	#(\count)-1,d7		; takes 8
	nop					; takes 4	| as long in all as the branch back
	.set	loop_beam, beam
9:
.endm

.macro	end_repeat
	wait_until loop_beam-12
	dbra	d7,9b			; takes 16	| 12 when it loops
.endm

| Finds the beam, on the first line that is fetched. The screen's address must be a multiple of 256.
|
| The video counter starts to move at a known cycle, but a loop sees that up to 20 cycles late. How late is in the
| value read: 2 for every 4 cycles. A shift takes 2 cycles a bit, so shifting by a constant less that value always
| ends at the same cycle. Uses d0, d1 and a0.
.macro	find_beam
	lea	COUNTER_LOW,a0
	moveq	#15,d1
.Lstill\@:
	move.b	(a0),d0				| reads n at cycle 64 + 2n
	beq.s	.Lstill\@
	sub.b	d0,d1				| ends at 80 + 2n
	lsl.w	d1,d0				| takes 6 + 2 * (15 - n)
	.set	beam, 116
.endm
