/* The boot sector. TOS runs it at an address of its own choosing, in supervisor mode. */
#include "include/floppy.inc"
#include "include/hardware.inc"

	.section .boot, "ax"
	bra.s	load
	.ascii	"LOCKST"
	.org	30				| make_disk.py describes the disk in between, and adds the checksum

load:	clr.w	PALETTE				| a black screen at once
	moveq	#FIRST_TRACK,d7
	lea	program_start,a6
1:	read_track
	cmpa.l	#first_load_end,a6
	bcs.s	1b
	jmp	start				| with d7 and a6 ready for reading on

	.org	512
