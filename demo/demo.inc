/* What all parts of the demo share. It fits in 512 KB:

     0x14000  the program and its packed data, as on the disk
     0x36000  the tune, and above it the stack
     0x40000  the arena, into which each part unpacks its data afresh
     0x78000  the screen that TOS set up */
#include "include/hardware.inc"
#include "include/system.inc"
#include "include/beam.inc"

	.equ	TUNE,	0x36000
	.equ	STACK,	0x40000
	.equ	ARENA,	0x40000

.macro	unpack_to address, packed
	lea	\packed,a0
	lea	\address,a1
	bsr	unpack
.endm

| Reserves working memory in the arena, above the part's data. `reserved` must say where that ends.
.macro	reserve name, bytes
	.equ	\name, reserved
	.set	reserved, reserved+\bytes
	.if	reserved > 0x78000
	.error	"the arena is full"
	.endif
.endm
