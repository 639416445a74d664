/* The registers that the demo touches. */

	.equ	BUS_ERROR_VECTOR, 0x08
	.equ	HBL_VECTOR,	0x68
	.equ	VBL_VECTOR,	0x70
	.equ	TIMER_A_VECTOR,	0x134

	.equ	BASE_HIGH,	0xffff8201
	.equ	BASE_MIDDLE,	0xffff8203
	.equ	COUNTER_HIGH,	0xffff8205
	.equ	COUNTER_MIDDLE,	0xffff8207
	.equ	COUNTER_LOW,	0xffff8209
	.equ	SYNC,		0xffff820a
	.equ	PALETTE,	0xffff8240
	.equ	RESOLUTION,	0xffff8260
	.equ	FINE_SCROLL,	0xffff8265	| STE
	.equ	SYNC_50HZ,	2		| 0 is 60 Hz
	.equ	HIGH_RESOLUTION, 2		| 0 is low

	.equ	YM_SELECT,	0xffff8800
	.equ	YM_WRITE,	0xffff8802
	.equ	YM_NOISE,	6
	.equ	YM_MIXER,	7
	.equ	YM_VOLUME_A,	8
	.equ	YM_PORT_A,	14
	.equ	NO_DRIVE,	7		| in port A

	.equ	SAMPLE_CONTROL,	0xffff8901	| STE
	.equ	SAMPLE_START,	0xffff8903	| three bytes, at every other address
	.equ	SAMPLE_END,	0xffff890f
	.equ	SAMPLE_MODE,	0xffff8921
	.equ	SAMPLE_PLAY,	1
	.equ	SAMPLE_REPEAT,	2
	.equ	MONO_12517HZ,	0x81

	.equ	BLITTER,	0xffff8a00	| and from there:
	.equ	SOURCE_X_STEP,	0x20
	.equ	SOURCE_Y_STEP,	0x22
	.equ	SOURCE,		0x24
	.equ	FIRST_MASK,	0x28
	.equ	MIDDLE_MASK,	0x2a
	.equ	LAST_MASK,	0x2c
	.equ	TARGET_X_STEP,	0x2e
	.equ	TARGET_Y_STEP,	0x30
	.equ	TARGET,		0x32
	.equ	X_COUNT,	0x36
	.equ	Y_COUNT,	0x38
	.equ	OPERATION,	0x3a
	.equ	BLIT_COPY,	0x0203
	.equ	BLIT_CLEAR,	0x0204		| clears the target where the source is set
	.equ	BLIT_OR,	0x0207
	.equ	BLIT_CONTROL,	0x3c		| the low four bits are the shift to the right
	.equ	BLIT_START,	0xc000		| and keep the bus to the end
	.equ	NO_FINAL_READ,	0x0040

	.equ	MEGA_STE_SPEED,	0xffff8e21

	.equ	MFP_ENABLE_A,	0xfffffa07
	.equ	MFP_ENABLE_B,	0xfffffa09
	.equ	MFP_PENDING_A,	0xfffffa0b
	.equ	MFP_MASK_A,	0xfffffa13
	.equ	MFP_VECTOR,	0xfffffa17
	.equ	TIMER_A_CONTROL, 0xfffffa19
	.equ	TIMER_A_DATA,	0xfffffa1f
	.equ	TIMER_A_BIT,	5

	.equ	KEYBOARD_STATUS, 0xfffffc00
	.equ	KEYBOARD_DATA,	0xfffffc02

	.equ	ALLOW_HBL,	0x2100		| status register values
	.equ	ALLOW_VBL,	0x2300
	.equ	ALLOW_NOTHING,	0x2700

	.equ	LINE_BYTES,	160
	.equ	SCREEN_BYTES,	32000
