#include "host/folder_names.h"

#include <string.h>

#include "base/compiler.h"

enum { FIRST_HIGH = 0x80, DELETE = 0x7F, FIRST_ACCENT = 0x300, LAST_ACCENT = 0x36F, NOT_UTF8 = 0xFFFD };

/* The upper half of the Atari character set, in Unicode. */
static const uint16_t high_characters[128] = {
    0x00C7, 0x00FC, 0x00E9, 0x00E2, 0x00E4, 0x00E0, 0x00E5, 0x00E7, 0x00EA, 0x00EB, 0x00E8, 0x00EF, 0x00EE,
    0x00EC, 0x00C4, 0x00C5, 0x00C9, 0x00E6, 0x00C6, 0x00F4, 0x00F6, 0x00F2, 0x00FB, 0x00F9, 0x00FF, 0x00D6,
    0x00DC, 0x00A2, 0x00A3, 0x00A5, 0x00DF, 0x0192, 0x00E1, 0x00ED, 0x00F3, 0x00FA, 0x00F1, 0x00D1, 0x00AA,
    0x00BA, 0x00BF, 0x2310, 0x00AC, 0x00BD, 0x00BC, 0x00A1, 0x00AB, 0x00BB, 0x00E3, 0x00F5, 0x00D8, 0x00F8,
    0x0153, 0x0152, 0x00C0, 0x00C3, 0x00D5, 0x00A8, 0x00B4, 0x2020, 0x00B6, 0x00A9, 0x00AE, 0x2122, 0x0133,
    0x0132, 0x05D0, 0x05D1, 0x05D2, 0x05D3, 0x05D4, 0x05D5, 0x05D6, 0x05D7, 0x05D8, 0x05D9, 0x05DB, 0x05DC,
    0x05DE, 0x05E0, 0x05E1, 0x05E2, 0x05E4, 0x05E6, 0x05E7, 0x05E8, 0x05E9, 0x05EA, 0x05DF, 0x05DA, 0x05DD,
    0x05E3, 0x05E5, 0x00A7, 0x2227, 0x221E, 0x03B1, 0x03B2, 0x0393, 0x03C0, 0x03A3, 0x03C3, 0x00B5, 0x03C4,
    0x03A6, 0x0398, 0x03A9, 0x03B4, 0x222E, 0x03D5, 0x2208, 0x2229, 0x2261, 0x00B1, 0x2265, 0x2264, 0x2320,
    0x2321, 0x00F7, 0x2248, 0x00B0, 0x2219, 0x00B7, 0x221A, 0x207F, 0x00B2, 0x00B3, 0x00AF,
};

/* macOS stores a letter and its accent apart. */
static const struct {
    char letter;
    uint16_t accent;
    uint8_t character;
} accented[] = {
    { 'C', 0x327, 0x80 }, { 'u', 0x308, 0x81 }, { 'e', 0x301, 0x82 }, { 'a', 0x302, 0x83 },
    { 'a', 0x308, 0x84 }, { 'a', 0x300, 0x85 }, { 'a', 0x30A, 0x86 }, { 'c', 0x327, 0x87 },
    { 'e', 0x302, 0x88 }, { 'e', 0x308, 0x89 }, { 'e', 0x300, 0x8A }, { 'i', 0x308, 0x8B },
    { 'i', 0x302, 0x8C }, { 'i', 0x300, 0x8D }, { 'A', 0x308, 0x8E }, { 'A', 0x30A, 0x8F },
    { 'E', 0x301, 0x90 }, { 'o', 0x302, 0x93 }, { 'o', 0x308, 0x94 }, { 'o', 0x300, 0x95 },
    { 'u', 0x302, 0x96 }, { 'u', 0x300, 0x97 }, { 'y', 0x308, 0x98 }, { 'O', 0x308, 0x99 },
    { 'U', 0x308, 0x9A }, { 'a', 0x301, 0xA0 }, { 'i', 0x301, 0xA1 }, { 'o', 0x301, 0xA2 },
    { 'u', 0x301, 0xA3 }, { 'n', 0x303, 0xA4 }, { 'N', 0x303, 0xA5 }, { 'a', 0x303, 0xB0 },
    { 'o', 0x303, 0xB1 }, { 'A', 0x300, 0xB6 }, { 'A', 0x303, 0xB7 }, { 'O', 0x303, 0xB8 },
};

static const struct {
    uint8_t lower, upper;
} cases[] = {
    { 0x81, 0x9A }, { 0x82, 0x90 }, { 0x84, 0x8E }, { 0x85, 0xB6 }, { 0x86, 0x8F },
    { 0x87, 0x80 }, { 0x91, 0x92 }, { 0x94, 0x99 }, { 0xA4, 0xA5 }, { 0xB0, 0xB7 },
    { 0xB1, 0xB8 }, { 0xB3, 0xB2 }, { 0xB4, 0xB5 }, { 0xC0, 0xC1 },
};

char name_upper_case(char character)
{
    if (character >= 'a' && character <= 'z')
        return (char)(character - 'a' + 'A');
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        if (cases[i].lower == (uint8_t)character)
            return (char)cases[i].upper;
    return character;
}

static uint32_t next_code_point(const char **text)
{
    uint32_t code = (uint8_t) * (*text)++;
    if (code < 0x80)
        return code;
    int following = code >= 0xF0 ? 3 : code >= 0xE0 ? 2 : 1;
    if (code < 0xC2)
        return NOT_UTF8;
    for (code &= 0x3FU >> following; following > 0; following--) {
        if ((**text & 0xC0) != 0x80)
            return NOT_UTF8;
        code = code << 6 | (*(*text)++ & 0x3F);
    }
    return code < 0x80 ? NOT_UTF8 : code;
}

/* Both give 0 where the ST has no such character. */
static char atari_character(uint32_t code)
{
    if (code < FIRST_HIGH)
        return (char)code;
    for (size_t i = 0; i < COUNT_OF(high_characters); i++)
        if (high_characters[i] == code)
            return (char)(FIRST_HIGH + i);
    return 0;
}

static char with_accent(char letter, uint32_t accent)
{
    for (size_t i = 0; i < COUNT_OF(accented); i++)
        if (accented[i].letter == letter && accented[i].accent == accent)
            return (char)accented[i].character;
    return 0;
}

bool name_from_host(const char *host_name, char name[NAME_HOST_SIZE])
{
    bool exact = true;
    size_t length = 0;
    while (*host_name && length < NAME_HOST_SIZE - 1) {
        uint32_t code = next_code_point(&host_name);
        bool is_accent = length > 0 && code >= FIRST_ACCENT && code <= LAST_ACCENT;
        char character = is_accent ? with_accent(name[--length], code) : atari_character(code);
        exact = exact && character;
        name[length++] = character ? character : '_';
    }
    for (size_t i = 0; i < length; i++)
        name[i] = name_upper_case(name[i]);
    name[length] = '\0';
    return exact;
}

void name_to_host(ShortName name, char host_name[NAME_HOST_SIZE])
{
    char text[NAME_TEXT_SIZE];
    name_text(name, text);
    for (const uint8_t *next = (const uint8_t *)text; *next; next++) {
        unsigned code = *next < FIRST_HIGH ? *next : high_characters[*next - FIRST_HIGH];
        if (code >= 0x800) {
            *host_name++ = (char)(0xE0 | code >> 12);
            *host_name++ = (char)(0x80 | (code >> 6 & 0x3F));
        } else if (code >= 0x80) {
            *host_name++ = (char)(0xC0 | code >> 6);
        }
        *host_name++ = (char)(code < 0x80 ? code : 0x80 | (code & 0x3F));
    }
    *host_name = '\0';
}

static void fill_part(char *part, size_t size, const char *text, const char *end, bool is_pattern)
{
    while (end > text && end[-1] == ' ')
        end--;
    memset(part, ' ', size);
    for (size_t i = 0; i < size && text + i < end; i++) {
        char character = text[i];
        if (is_pattern && character == '*') {
            memset(part + i, '?', size - i);
            return;
        }
        bool forbidden = (uint8_t)character <= ' ' || character == DELETE || strchr("./\\:*", character) ||
                         (character == '?' && !is_pattern);
        part[i] = forbidden ? '_' : name_upper_case(character);
    }
}

ShortName name_shorten(const char *name, bool is_pattern)
{
    ShortName result;
    const char *end = name + strlen(name), *dot = strrchr(name, '.');
    if (!dot || dot == name)
        dot = end;
    fill_part(result.bytes, NAME_STEM_SIZE, name, dot, is_pattern);
    fill_part(result.bytes + NAME_STEM_SIZE, NAME_EXTENSION_SIZE, dot < end ? dot + 1 : end, end, is_pattern);
    if (*name && result.bytes[0] == ' ')
        result.bytes[0] = '_';
    return result;
}

uint32_t name_hash(uint32_t seed, const char *bytes, size_t size)
{
    uint32_t hash = 0x811C9DC5 ^ seed; /* FNV-1a */
    for (size_t i = 0; i < size; i++)
        hash = (hash ^ (uint8_t)bytes[i]) * 0x01000193;
    return hash;
}

ShortName name_alternative(ShortName name, const char *host_name, unsigned attempt)
{
    static const char digits[] = "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ";
    enum { KEPT = 4, DIGITS = 3, BASE = sizeof digits - 1, ATTEMPTS_PER_DIGIT = 8 };
    /* A crowded folder trades letters of the name for more digits. */
    unsigned traded = attempt / ATTEMPTS_PER_DIGIT < KEPT ? attempt / ATTEMPTS_PER_DIGIT : KEPT - 1;
    size_t at = 0;
    while (at < KEPT - traded && name.bytes[at] != ' ')
        at++;
    memset(name.bytes + at, ' ', NAME_STEM_SIZE - at);
    name.bytes[at++] = '~';
    uint32_t hash = name_hash(attempt, host_name, strlen(host_name));
    for (unsigned i = 0; i < DIGITS + traded; i++, hash /= BASE)
        name.bytes[at++] = digits[hash % BASE];
    return name;
}

void name_text(ShortName name, char text[NAME_TEXT_SIZE])
{
    for (size_t i = 0; i < sizeof name.bytes; i++) {
        if (name.bytes[i] == ' ')
            continue;
        if (i == NAME_STEM_SIZE)
            *text++ = '.';
        *text++ = name.bytes[i];
    }
    *text = '\0';
}

bool name_equal(ShortName left, ShortName right)
{
    return memcmp(left.bytes, right.bytes, sizeof left.bytes) == 0;
}

bool name_matches(ShortName name, ShortName pattern)
{
    for (size_t i = 0; i < sizeof name.bytes; i++)
        if (pattern.bytes[i] != '?' && pattern.bytes[i] != name.bytes[i])
            return false;
    return true;
}
