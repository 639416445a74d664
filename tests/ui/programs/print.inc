| Prints the string at a3 through the BIOS.
print:  moveq   #0,d0
        move.b  (a3)+,d0
        beq.s   1f
        move.w  d0,-(sp)
        move.l  #0x00030002,-(sp)       | Bconout, to the console
        trap    #13
        addq.l  #6,sp
        bra.s   print
1:      rts
