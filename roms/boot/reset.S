        .section .header,"ax"
        .globl reset, just_return, wait_for_ever, bios_recover
        bra.s   reset
        .word   rom_version
        .long   reset, rom_start
reset:
wait_for_ever:
        bra.s   reset
bios_recover:
just_return:
        rts
