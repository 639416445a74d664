/* The picture viewer. It is a diagnostic cartridge, which any TOS starts straight after reset, so a picture appears
   at once. src/media/picture_viewer.c puts the picture behind it. */
#include "include/hardware.inc"
#include "include/system.inc"
#include "include/beam.inc"
#include "include/spectrum.inc"

	.equ	DIAGNOSTIC_MAGIC, 0xfa52235f
	.equ	MEMORY_BANKS,	0xffff8001
	.equ	BANKS_OF_512K,	5
	.equ	SCU_MASK,	0xffff8e01	| on a Mega STE, which passes no interrupt until told to
	.equ	SCU_VBL,	0x10
	.equ	MODE_SPECTRUM,	3	| 0 to 2 are the resolutions

	.equ	PICTURE_BYTES,	SPECTRUM_BYTES+32 | the screen, its colours, and a black palette
	.equ	screen,		0x20000
	.equ	colours,	screen+SCREEN_BYTES
	.equ	kernel_in_ram,	screen+PICTURE_BYTES

	.long	DIAGNOSTIC_MAGIC
	move.b	#BANKS_OF_512K,MEMORY_BANKS	| if they are larger, the first 512 KB still work
	lea	screen,sp
	take_over vbl
	probe	"move.b #SCU_VBL,SCU_MASK"
	moveq	#0,d0
	set_palette d0
	lea	picture,a0
	lea	screen,a1
	copy_longs PICTURE_BYTES/4
	lea	kernel,a0
	copy_longs (kernel_end-kernel+3)/4
	show_screen screen
	next_frame				| one that may have been waiting
	next_frame

	move.b	#SYNC_50HZ,SYNC
	move.w	mode,d0
	cmpi.w	#MODE_SPECTRUM,d0
	beq.s	spectrum
	move.b	d0,RESOLUTION
	lea	colours,a0
	set_palette (a0)+
1:	next_frame
	bra.s	1b

spectrum:
	clr.b	RESOLUTION
	jmp	kernel_in_ram			| its cycles are counted for RAM, which is slower than the cartridge

kernel:	next_frame
	lea	colours,a4
	show_spectrum
	bra	kernel
kernel_end:

vbl:	rte

	.balign	4
mode:
	.equ	picture, mode+2
