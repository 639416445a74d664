| Remembers what is typed. Return prints all of it so far, in brackets.

        lea     ready(pc),a3
        bsr.s   print
        lea     line+1(pc),a4
next:   move.l  #0x00020002,-(sp)       | Bconin, from the keyboard
        trap    #13
        addq.l  #4,sp
        cmp.b   #13,d0
        beq.s   show
        move.b  d0,(a4)+
        bra.s   next
show:   clr.b   (a4)
        lea     line(pc),a3
        bsr.s   print
        lea     close(pc),a3
        bsr.s   print
        bra.s   next

#include "print.inc"

ready:  .asciz  "ready\r\n"
close:  .asciz  "]\r\n"
line:   .ascii  "["
        .even
