/* Trap #13. The calls for characters, which must be quick, are in entries.S. */
#include "bios/entries.h"
#include "bios/keyboard.h"
#include "bios/processor.h"
#include "include/traps.h"

enum { GETMPB, RWABS = 4, SETEXC, TICKCAL, GETBPB, MEDIACH = 9, DRVMAP, KBSHIFT };
enum { RWABS_ARGUMENT_BYTES = 16 };

static int32_t describe_memory(MemoryParameters *parameters)
{
    themd = (MemoryDescriptor){ .start = membot, .length = memtop - membot };
    *parameters = (MemoryParameters){ .free = &themd, .rover = &themd };
    return 0;
}

static int32_t set_vector(const int16_t *word)
{
    Routine *vector = (Routine *)(uintptr_t)(4 * (uint16_t)word[1]), old = *vector;
    if (is_given(word + 2))
        *vector = routine_argument(word + 2);
    return (int32_t)(uintptr_t)old;
}

static int32_t set_shift_state(int state)
{
    uint8_t old = shift_state;
    if (state >= 0)
        shift_state = state;
    return old;
}

int32_t bios_call(const int16_t *word)
{
    switch (word[0]) {
    case GETMPB: return describe_memory(pointer_argument(word + 1));
    case RWABS: return call_with_words(hdv_rw, (const uint16_t *)word + 1, RWABS_ARGUMENT_BYTES);
    case SETEXC: return set_vector(word);
    case TICKCAL: return timr_ms;
    case GETBPB: return call_with_words(hdv_bpb, WORDS(word[1]));
    case MEDIACH: return call_with_words(hdv_mediach, WORDS(word[1]));
    case DRVMAP: return drvbits;
    case KBSHIFT: return set_shift_state(word[1]);
    default: return word[0];
    }
}
