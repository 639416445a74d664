| Switches between 50 and 60 Hz all over a black screen in a white border, which no two wake states draw alike.

        move.w  #0x2700,sr
        move.l  0x44e.w,a0
        move.w  #7999,d0
1:      move.l  #-1,(a0)+
        dbra    d0,1b
2:      move.b  #0,0xffff820a.w
        move.b  #2,0xffff820a.w
        bra.s   2b
