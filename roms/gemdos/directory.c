/* Directory entries, their names, and the paths that lead to them. */
#include "gemdos/file_system.h"

enum { LONG_NAME_PART = 0x0F, INDEX_LIMIT = 0xFFFF };

static uint32_t offset_in_cluster(const Volume *volume, Cursor cursor)
{
    return cursor.index * sizeof(Entry) & ((1U << volume->cluster_shift) - 1);
}

Entry *entry_at(Volume *volume, Cursor cursor, SectorUse use)
{
    uint32_t offset =
        cursor.cluster == ROOT ? cursor.index * sizeof(Entry) : offset_in_cluster(volume, cursor);
    uint32_t sector = cursor.cluster == ROOT ? volume->root : cluster_sector(volume, cursor.cluster);
    uint8_t *bytes = sector_get(volume, sector + (offset >> volume->sector_shift), use);
    return (Entry *)(bytes + (offset & ((1U << volume->sector_shift) - 1)));
}

bool cursor_advance(Volume *volume, Cursor *cursor)
{
    Cursor next = { cursor->cluster, cursor->index + 1 };
    if (next.index >= (next.cluster == ROOT ? volume->root_entries : INDEX_LIMIT))
        return false;
    if (next.cluster != ROOT && offset_in_cluster(volume, next) == 0 &&
        !(next.cluster = chain_next(volume, next.cluster)))
        return false;
    *cursor = next;
    return true;
}

/* Other systems keep long names in entries of their own. */
bool entry_is_in_use(const Entry *entry)
{
    return (uint8_t)entry->name[0] != NAME_DELETED && entry->attributes != LONG_NAME_PART;
}

static char upper_case(char character)
{
    return character >= 'a' && character <= 'z' ? (char)(character - 'a' + 'A') : character;
}

bool name_matches(const char name[NAME_SIZE], const char pattern[NAME_SIZE])
{
    for (int i = 0; i < NAME_SIZE; i++)
        if (pattern[i] != name[i] && pattern[i] != '?' && pattern[i] != upper_case(name[i]))
            return false;
    return true;
}

static char *copy_part(const char *part, int size, char *text)
{
    while (size > 0 && part[size - 1] == ' ')
        size--;
    return (char *)memcpy(text, part, (size_t)size) + size;
}

char *name_text(const char name[NAME_SIZE], char *text)
{
    text = copy_part(name, STEM_SIZE, text);
    if (name[STEM_SIZE] != ' ') {
        *text++ = '.';
        text = copy_part(name + STEM_SIZE, NAME_SIZE - STEM_SIZE, text);
    }
    *text = '\0';
    return text;
}

/* What does not fit is dropped. Returns the end of the name in the path. */
static const char *parse_name(const char *path, char name[NAME_SIZE])
{
    memset(name, ' ', NAME_SIZE);
    int at = 0, limit = STEM_SIZE, dots = 0;
    while (dots < 2 && path[dots] == '.')
        dots++;
    if (path[dots] == '\0' || path[dots] == '\\') {
        memset(name, '.', (size_t)dots);
        return path + dots;
    }
    for (; *path && *path != '\\'; path++) {
        if (*path == '.') {
            at = limit;
            limit = NAME_SIZE;
        } else if (*path == '*') {
            while (at < limit)
                name[at++] = '?';
        } else if (at < limit) {
            name[at++] = upper_case(*path);
        }
    }
    return path;
}

Entry *place_find(Place *place, unsigned excluded)
{
    place->cursor = (Cursor){ place->folder, 0 };
    do {
        Entry *entry = entry_at(place->volume, place->cursor, SECTOR_READ);
        if (entry->name[0] == NAME_END)
            break;
        if (name_matches(entry->name, place->name) && entry_is_in_use(entry) &&
            !(entry->attributes & excluded))
            return entry;
    } while (cursor_advance(place->volume, &place->cursor));
    return NULL;
}

bool place_enter(Place *place)
{
    if (memcmp(place->name, "           ", NAME_SIZE) == 0 || memcmp(place->name, ". ", 2) == 0)
        return true;
    const Entry *entry = place_find(place, ATTRIBUTE_LABEL);
    if (!entry || !(entry->attributes & ATTRIBUTE_FOLDER))
        return false;
    place->folder = SWAP_WORD(entry->cluster);
    return true;
}

int32_t place_parse(Place *place, const char *path)
{
    unsigned drive = gemdos_process->drive;
    if (path[0] && path[1] == ':') {
        drive = (unsigned)(upper_case(path[0]) - 'A');
        path += 2;
    }
    place->volume = volume_of(drive);
    if (!place->volume)
        return E_BAD_DRIVE;
    place->folder = *path == '\\' ? ROOT : gemdos_process->folders[drive];
    for (path = parse_name(path, place->name); *path; path = parse_name(path + 1, place->name))
        if (!place_enter(place))
            return E_PATH_NOT_FOUND;
    return E_OK;
}

bool place_has_plain_name(const Place *place)
{
    for (int i = 0; i < NAME_SIZE; i++)
        if (place->name[i] == '?')
            return false;
    return place->name[0] != ' ' && place->name[0] != '.' && (uint8_t)place->name[0] != NAME_DELETED;
}

void entry_init(Entry *entry, const char name[NAME_SIZE], unsigned attributes)
{
    memset(entry, 0, sizeof *entry);
    memcpy(entry->name, name, NAME_SIZE);
    entry->attributes = (uint8_t)attributes;
    entry->time = SWAP_WORD(gemdos_now.time);
    entry->date = SWAP_WORD(gemdos_now.date);
}

void folder_clear(Volume *volume, unsigned cluster)
{
    for (unsigned i = 1U << (volume->cluster_shift - volume->sector_shift); i-- > 0;)
        sector_get(volume, cluster_sector(volume, cluster) + i, SECTOR_BLANK);
}

Entry *place_add(Place *place, unsigned attributes)
{
    Volume *volume = place->volume;
    place->cursor = (Cursor){ place->folder, 0 };
    for (;;) {
        uint8_t first = (uint8_t)entry_at(volume, place->cursor, SECTOR_READ)->name[0];
        if (first == NAME_END || first == NAME_DELETED)
            break;
        if (cursor_advance(volume, &place->cursor))
            continue;
        bool can_grow = place->folder != ROOT && place->cursor.index + 1 < INDEX_LIMIT;
        unsigned cluster = can_grow ? chain_extend(volume, place->cursor.cluster) : 0;
        if (!cluster)
            return NULL;
        folder_clear(volume, cluster);
    }
    Entry *entry = entry_at(volume, place->cursor, SECTOR_CHANGE);
    entry_init(entry, place->name, attributes);
    return entry;
}

/* With the parts of a long name that stand before it. */
void place_remove(const Place *place)
{
    Cursor cursor = { place->folder, 0 }, first = cursor;
    while (cursor.index < place->cursor.index) {
        bool is_part = entry_at(place->volume, cursor, SECTOR_READ)->attributes == LONG_NAME_PART;
        cursor_advance(place->volume, &cursor);
        if (!is_part)
            first = cursor;
    }
    do
        entry_at(place->volume, first, SECTOR_CHANGE)->name[0] = (char)NAME_DELETED;
    while (first.index < place->cursor.index && cursor_advance(place->volume, &first));
}
