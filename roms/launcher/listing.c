/* A folder's contents: folders, then programs, then other files, each by name. */
#include "launcher/parts.h"

enum { ITEM_LIMIT = 5000 };

static ItemKind kind_of(const Dta *found)
{
    static const char extensions[][5] = { ".PRG", ".TOS", ".TTP", ".APP", ".GTP" };
    if (found->attributes & ATTRIBUTE_FOLDER)
        return ITEM_FOLDER;
    for (size_t i = 0; i < sizeof extensions / sizeof extensions[0]; i++)
        if (text_ends_with(found->name, extensions[i]))
            return ITEM_PROGRAM;
    return ITEM_FILE;
}

static void add(Listing *listing, ItemKind kind, const Dta *found)
{
    Item *item = &listing->items[listing->count];
    *item = (Item){ .kind = (uint8_t)kind, .stamp = found->stamp, .length = found->length };
    for (size_t i = 0; i < sizeof item->name - 1 && found->name[i]; i++)
        item->name[i] = found->name[i];
    int low = 0, high = listing->count;
    while (low < high) {
        int middle = (low + high) / 2;
        if (memcmp(item, listing->sorted[middle], offsetof(Item, stamp)) < 0)
            high = middle;
        else
            low = middle + 1;
    }
    memmove(listing->sorted + low + 1, listing->sorted + low,
            (size_t)(listing->count++ - low) * sizeof(Item *));
    listing->sorted[low] = item;
}

void listing_read(Listing *listing, const char *folder)
{
    static const Dta parent = { .name = ".." };
    static Dta found;
    char pattern[PATH_SIZE + sizeof "*.*"];
    text_copy(text_copy(pattern, folder), "*.*");
    listing_free(listing);
    Fsetdta(&found);
    int32_t error = Fsfirst(pattern, ATTRIBUTE_FOLDER);
    listing->is_readable = error == E_OK || error == E_FILE_NOT_FOUND;

    enum { ROOM_PER_ITEM = sizeof(Item) + sizeof(Item *) };
    int room = Malloc(-1) / ROOM_PER_ITEM < ITEM_LIMIT ? Malloc(-1) / ROOM_PER_ITEM : ITEM_LIMIT;
    listing->items = listing->is_readable ? POINTER(Item, Malloc(room * ROOM_PER_ITEM)) : NULL;
    if (!listing->items)
        return;
    listing->sorted = (Item **)(listing->items + room);
    if (strlen(folder) > strlen("C:\\"))
        add(listing, ITEM_PARENT, &parent);
    for (; !error && listing->count < room; error = Fsnext())
        if (found.name[0] != '.')
            add(listing, kind_of(&found), &found);
    listing->is_cut_short = !error;
}

void listing_free(Listing *listing)
{
    if (listing->items)
        Mfree(listing->items);
    *listing = (Listing){ 0 };
}
