        .text
        .globl  gem_trap, gem_init, mouse_init, line_a_init, line_a_trap, font_8x8, font_8x16
line_a_trap:
        addq.l  #2,2(sp)
gem_trap:
        rte
gem_init:
mouse_init:
line_a_init:
        rts
font_8x8:
font_8x16:
        .fill 82,1,0
        .word 8
