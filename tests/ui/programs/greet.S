| Prints on the console and through NatFeats, and ends the run with status 7.

        pea     1f(pc)
        move.l  #0x00050004,-(sp)       | Setexc: without NatFeats their opcodes are illegal
        trap    #13
        lea     hello(pc),a3
        bsr.s   print
        pea     trace(pc)
        lea     stderr(pc),a0
        bsr.s   feature
        pea     7
        lea     exit(pc),a0
        bsr.s   feature
1:      bra.s   1b

| Calls the feature that a0 names, with the one argument on the stack.
feature:
        move.l  4(sp),-(sp)
        move.l  a0,-(sp)
        clr.l   -(sp)                   | where a return address would be
        .word   0x7300
        move.l  d0,4(sp)
        .word   0x7301
        lea     12(sp),sp
        rts

#include "print.inc"

hello:  .asciz  "\033E\033Y!!Hej \217sa\r\n"
trace:  .asciz  "trace \033[2J\n"
stderr: .asciz  "NF_STDERR"
exit:   .asciz  "NF_EXIT"
        .even
