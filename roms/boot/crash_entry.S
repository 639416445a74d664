/* See crash.h. */

#define RECORD_VALID 0x12345678
#define DISK_BUFFER_SIZE 1024

        .text
        .globl  crash_entry
crash_entry:
        or.w    #0x0700,sr
        movem.l d0-d7/a0-a7,proc_dregs:w
        lea     0(pc),a0                /* the top byte of the PC is the vector's number */
        move.l  a0,proc_enum:w
        move.l  usp,a0
        move.l  a0,proc_usp:w
        lea     proc_stk:w,a0
        moveq   #7,d0
1:      move.l  (sp)+,(a0)+
        dbra    d0,1b
        move.l  #RECORD_VALID,proc_lives:w
/* The program's stack may be what went wrong, and the system's holds the frames of its parents. */
        lea     disk_buffer + DISK_BUFFER_SIZE:w,sp
        jmp     crash_report
