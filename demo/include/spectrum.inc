/* Spectrum 512: 48 colours on a line, from 16 registers.

   The 68000 does nothing but copy colours into the palette, two in every 20 cycles, while the beam draws. Each
   register changes twice within the picture, and once more in the border. Register n changes at pixel 10n + 1 if
   n is even and at 10n - 5 if it is odd, and again 160 pixels later. The picture's maker knows this, and gives
   each pixel the register that holds the best colour just then. */

	.equ	SPECTRUM_LINES, 199		| below a first line that is spent on finding the beam
	.equ	SPECTRUM_LINE_COLOURS, 96	| in bytes
	.equ	SPECTRUM_BYTES, SCREEN_BYTES+SPECTRUM_LINES*SPECTRUM_LINE_COLOURS

.macro	copy_palette target
	.rept	8
	move.l	(a4)+,(\target)+	; takes 20	| writes 12 and 16 cycles in
	.endr
.endm

| Shows one frame from the colours at a4. Start it in the top border, with interrupts masked. Its last 16 colours
| are those that follow the picture's own, and should be black. Uses d0, d1, d7 and a0 to a5.
.macro	show_spectrum
	lea	PALETTE,a5
	movea.l	a5,a3
	find_beam
	wait_until 392
	copy_palette a3
	next_line
	wait_until 48
	repeat	SPECTRUM_LINES
	movea.l	a5,a1			; takes 4
	movea.l	a5,a2			; takes 4
	movea.l	a5,a3			; takes 4
	copy_palette a1				| colour 0 lands at cycle 84, which is pixel 1
	copy_palette a2
	copy_palette a3				| the next line's first 16
	next_line
	end_repeat
.endm
