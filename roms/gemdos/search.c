/* Fsfirst and Fsnext. A search lives wholly in the DTA, so it can be copied or abandoned. */
#include "gemdos/file_system.h"

typedef struct {
    char pattern[NAME_SIZE];
    uint8_t wanted;
    uint8_t drive; /* from 1; 0 once the search is over */
    Cursor last;
} Search;

_Static_assert(sizeof(Search) <= sizeof((Dta *)0)->private, "a search must fit the DTA");

/* TOS's rule is that any one attribute in common will do, so that a hidden file with its archive bit set
   shows in every search. */
static bool is_wanted(unsigned attributes, unsigned wanted)
{
    unsigned kind = attributes & (ATTRIBUTE_LABEL | ATTRIBUTE_FOLDER);
    if (kind || wanted == ATTRIBUTE_LABEL)
        return kind & wanted;
    return attributes == 0 || attributes & (wanted | ATTRIBUTE_READ_ONLY | ATTRIBUTE_ARCHIVE);
}

/* With byte moves only, since a DTA may be at an odd address. */
static bool search_from(Volume *volume, Search *search, Cursor cursor)
{
    do {
        const Entry *entry = entry_at(volume, cursor, SECTOR_READ);
        if (entry->name[0] == NAME_END)
            break;
        if (!entry_is_in_use(entry) || !name_matches(entry->name, search->pattern) ||
            !is_wanted(entry->attributes, search->wanted))
            continue;
        Dta found = {
            .attributes = entry->attributes,
            .stamp = { SWAP_WORD(entry->time), SWAP_WORD(entry->date) },
            .length = swap_long(entry->length),
        };
        name_text(entry->name, found.name);
        search->last = cursor;
        memcpy(found.private, search, sizeof *search);
        memcpy(gemdos_process->dta, &found, sizeof found);
        return true;
    } while (cursor_advance(volume, &cursor));
    return false;
}

static int32_t end_search(int32_t error)
{
    gemdos_process->dta->private[offsetof(Search, drive)] = 0;
    return error;
}

int32_t dos_fsfirst(const char *pattern, unsigned attributes)
{
    Place place;
    int32_t error = place_parse(&place, pattern);
    if (error)
        return end_search(error);
    Search search = { .wanted = (uint8_t)attributes, .drive = place.volume->drive + 1 };
    memcpy(search.pattern, place.name, NAME_SIZE);
    return search_from(place.volume, &search, (Cursor){ place.folder, 0 }) ? E_OK
                                                                           : end_search(E_FILE_NOT_FOUND);
}

int32_t dos_fsnext(void)
{
    Search search;
    memcpy(&search, gemdos_process->dta, sizeof search);
    Volume *volume = volume_of(search.drive - 1U);
    if (volume && cursor_advance(volume, &search.last) && search_from(volume, &search, search.last))
        return E_OK;
    return end_search(E_NO_MORE_FILES);
}
