/* A boot sector and the program that it loads. What is in .later, the program reads for itself. */
SECTIONS
{
    program_start = 0x14000; /* above all that TOS and EmuTOS use while they boot */
    .boot program_start - 512 : { *(.boot) }
    .text program_start : { *(.text) *(.data) first_load_end = .; *(.later) }
    ASSERT(. <= 0x36000 - 9 * 512, "the program's last track would overwrite the memory that it works in")
    /DISCARD/ : { *(*) }
}
