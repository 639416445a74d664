/* A Spectrum 512 picture of noise: 9,552 palette writes a frame, each of which shows. */
#include "workload.inc"
#include "include/spectrum.inc"

	start_workload vbl
frame:	next_frame
	lea	NOISE,a4
	show_spectrum
	bra	frame

vbl:	rte
