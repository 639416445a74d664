/* Fsfirst and Fsnext on a host folder, and dates. A search lives wholly in the program's DTA, so there can be
   any number, and they can be copied and abandoned. */
#include <string.h>
#include <time.h>

#include "base/bytes.h"
#include "host/folder/folder_drive.h"

enum {
    DTA_PATTERN = 0,
    DTA_WANTED = 11,
    DTA_MARK = 12,
    DTA_FOLDER = 15,
    DTA_NEXT = 19,
    DTA_ATTRIBUTES = 21,
    DTA_STAMP = 22,
    DTA_LENGTH = 26,
    DTA_NAME = 30,
    DTA_SIZE = 44,
    DOT_ENTRIES = 2,
    FIRST_YEAR = 80, /* as struct tm counts */
    LAST_YEAR = FIRST_YEAR + 127,
};

/* A ROM keeps a directory offset or the like here, which is never so large. */
static const uint8_t mark[3] = { 0xF0, 0x1D, 0xE5 };

uint32_t dos_stamp(time_t time)
{
    struct tm local;
    if (!localtime_r(&time, &local) || local.tm_year < FIRST_YEAR)
        local = (struct tm){ .tm_year = FIRST_YEAR, .tm_mday = 1 };
    if (local.tm_year > LAST_YEAR)
        local.tm_year = LAST_YEAR;
    uint32_t clock = (uint32_t)(local.tm_hour << 11 | local.tm_min << 5 | local.tm_sec / 2);
    return clock << 16 |
           (uint32_t)((local.tm_year - FIRST_YEAR) << 9 | (local.tm_mon + 1) << 5 | local.tm_mday);
}

time_t host_time(uint32_t stamp)
{
    struct tm local = {
        .tm_hour = (int)(stamp >> 27),
        .tm_min = (int)(stamp >> 21 & 63),
        .tm_sec = (int)(stamp >> 16 & 31) * 2,
        .tm_year = (int)(stamp >> 9 & 127) + FIRST_YEAR,
        .tm_mon = (int)(stamp >> 5 & 15) - 1,
        .tm_mday = (int)(stamp & 31),
        .tm_isdst = -1,
    };
    return mktime(&local);
}

static bool is_wanted(unsigned attributes, unsigned wanted)
{
    return wanted != DOS_LABEL && !(attributes & (DOS_HIDDEN | DOS_SYSTEM | DOS_FOLDER) & ~wanted);
}

/* Entries 0 and 1 are "." and "..". */
static bool describe_entry(const Node *folder, size_t index, uint8_t dta[DTA_SIZE])
{
    static const ShortName dots[DOT_ENTRIES] = { { ".          " }, { "..         " } };
    bool is_dot = index < DOT_ENTRIES;
    const Node *node = is_dot ? folder : folder->children[index - DOT_ENTRIES];
    ShortName pattern, name = is_dot ? dots[index] : node->name;
    memcpy(pattern.bytes, dta + DTA_PATTERN, sizeof pattern.bytes);
    char path[FILE_PATH_SIZE];
    struct stat status;
    if (!node->parent || !name_matches(name, pattern) || !node_locate(node, path, &status))
        return false;
    uint8_t attributes = is_dot ? DOS_FOLDER : dos_attributes(node, &status);
    if (!is_wanted(attributes, dta[DTA_WANTED]))
        return false;
    off_t length = attributes & DOS_FOLDER ? 0 : status.st_size;
    dta[DTA_ATTRIBUTES] = attributes;
    store_be32(dta + DTA_STAMP, dos_stamp(status.st_mtime));
    store_be32(dta + DTA_LENGTH, length < INT32_MAX ? (uint32_t)length : INT32_MAX);
    memset(dta + DTA_NAME, 0, DTA_SIZE - DTA_NAME);
    name_text(name, (char *)dta + DTA_NAME);
    return true;
}

static bool search_on(const Call *call, const Node *folder, uint32_t address, uint8_t dta[DTA_SIZE])
{
    size_t index = load_be16(dta + DTA_NEXT);
    bool found = false;
    while (!found && index < folder->child_count + DOT_ENTRIES)
        found = describe_entry(folder, index++, dta);
    store_be16(dta + DTA_NEXT, (uint16_t)index);
    guest_write(call, address, dta, found ? DTA_SIZE : DTA_ATTRIBUTES);
    return found;
}

static bool read_our_dta(const Call *call, uint32_t *address, uint8_t dta[DTA_SIZE])
{
    *address = guest_long(call, call->basepage + BASEPAGE_DTA);
    guest_read(call, *address, dta, DTA_SIZE);
    return memcmp(dta + DTA_MARK, mark, sizeof mark) == 0;
}

int32_t dos_fsfirst(Call *call)
{
    Place place;
    uint32_t address;
    uint8_t dta[DTA_SIZE];
    /* End any search of ours, in case the ROM or we leave the DTA as it is. */
    if (read_our_dta(call, &address, dta))
        guest_write(call, address, (const uint8_t[DTA_ATTRIBUTES]){ 0 }, DTA_ATTRIBUTES);
    int32_t result = take_place(call, &place);
    if (result != DOS_OK)
        return result;
    ShortName pattern = name_shorten(place.name, true);
    if (strcmp(place.name, ".") == 0 || strcmp(place.name, "..") == 0)
        pattern =
            (ShortName){ { '.', place.name[1] ? '.' : ' ', ' ', ' ', ' ', ' ', ' ', ' ', ' ', ' ', ' ' } };
    else if (place.node && place.name[0])
        pattern = place.node->name;
    else
        node_scan(place.folder);
    memcpy(dta + DTA_PATTERN, pattern.bytes, sizeof pattern.bytes);
    dta[DTA_WANTED] = (uint8_t)take_word(call);
    memcpy(dta + DTA_MARK, mark, sizeof mark);
    store_be32(dta + DTA_FOLDER, place.folder->id);
    store_be16(dta + DTA_NEXT, 0);
    return search_on(call, place.folder, address, dta) ? DOS_OK : DOS_FILE_NOT_FOUND;
}

int32_t dos_fsnext(Call *call)
{
    uint32_t address;
    uint8_t dta[DTA_SIZE];
    if (!read_our_dta(call, &address, dta))
        return DOS_PASS;
    for (size_t i = 0; i < FOLDER_DRIVE_LIMIT; i++) {
        Node *root = call->folders->roots[i];
        const Node *folder = root ? node_with_id(root, load_be32(dta + DTA_FOLDER)) : NULL;
        if (folder)
            return search_on(call, folder, address, dta) ? DOS_OK : DOS_NO_MORE_FILES;
    }
    return DOS_NO_MORE_FILES;
}
