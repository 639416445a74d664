/* A still picture with all four borders open: 275 lines of 230 bytes, below a first line of 160. */
#include "workload.inc"
#include "include/borders.inc"

.macro	open_lines count
	repeat	\count
	open_right
	stabilise
	open_left
	end_repeat
.endm

	start_workload vbl
	prepare_borders return
frame:	next_frame
	open_top
	open_left
	open_lines LAST_NORMAL_LINE-FIRST_OPEN_LINE
	open_right_and_bottom
	stabilise
	open_left_after_bottom
	open_lines LAST_OPEN_LINE-LAST_NORMAL_LINE-1
	open_right
	stabilise
	bra	frame

vbl:	start_top_timer
return:	rte
