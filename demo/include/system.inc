/* Everyday jobs. */

| Runs an instruction that touches a register which this model may lack. Sets Z if it is there. Uses d0, a0 and a1,
| and needs interrupts masked.
.macro	probe instruction
	movea.l	sp,a0
	movea.l	BUS_ERROR_VECTOR,a1
	move.l	#.Labsent\@,BUS_ERROR_VECTOR
	moveq	#1,d0
	\instruction
	moveq	#0,d0
.Labsent\@:
	movea.l	a0,sp
	move.l	a1,BUS_ERROR_VECTOR
	tst.w	d0
.endm

| Silences every interrupt that could disturb counted cycles, and slows a Mega STE to 8 MHz. TOS is gone for good.
.macro	take_over vbl_handler
	move.w	#ALLOW_NOTHING,sr
	clr.b	MFP_ENABLE_A
	clr.b	MFP_ENABLE_B
	clr.b	MFP_MASK_A
	move.l	#\vbl_handler,VBL_VECTOR
	probe	"clr.b MEGA_STE_SPEED"
.endm

| The address must be a multiple of 256. It counts from the next frame.
.macro	show_screen address
	move.b	#(\address)>>16,BASE_HIGH
	move.b	#(\address)>>8&255,BASE_MIDDLE
.endm

| Returns once the VBL handler has run, with interrupts masked.
.macro	next_frame
	stop	#ALLOW_VBL
	move.w	#ALLOW_NOTHING,sr
.endm

| Just after a VBL is the safe moment for this.
.macro	low_resolution_at_50hz
	clr.b	RESOLUTION
	move.b	#SYNC_50HZ,SYNC
.endm

| Uses a1.
.macro	set_palette source
	lea	PALETTE,a1
	.rept	8
	move.l	\source,(a1)+
	.endr
.endm

| From a0 to a1. Uses d0.
.macro	copy_longs count
	move.w	#(\count)-1,d0
.Lcopy\@:
	move.l	(a0)+,(a1)+
	dbra	d0,.Lcopy\@
.endm
