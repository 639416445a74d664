/* A GEMDOS program with everything in its text. */
OUTPUT_ARCH(m68k)
ENTRY(start)

SECTIONS
{
    .text 0 : {
        SHORT(0x601A)
        LONG(end - start) LONG(0) LONG(0) LONG(0) LONG(0) LONG(0)
        SHORT(1)
        *(.start)
        *(.text .text.* .rodata .rodata.* .data .data.* .bss .bss.* COMMON)
        . = ALIGN(2);
        end = .;
    }
    /DISCARD/ : { *(.comment .note.* .eh_frame) }
}
