#include "media/floppy_image.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "media/overlay.h"
#include "media/track_images.h"

static bool whole_floppy_read(Disk *disk, const uint8_t *bytes, size_t size, Error *error)
{
    OverlayHeader header;
    if (!overlay_read_header(&header, bytes, size, error))
        return false;
    if (header.kind != OVERLAY_WHOLE_FLOPPY)
        return error_set(error,
                         "is an overlay, which holds only changes: open the disk image that it belongs to");
    return overlay_apply_to_floppy(disk, bytes, size, error);
}

static const struct {
    const char *extension, *description;
    bool (*recognise)(const uint8_t *bytes, size_t size);
    bool (*read_sectors)(SectorImage *image, const uint8_t *bytes, size_t size, Error *error);
    bool (*read_tracks)(Disk *disk, const uint8_t *bytes, size_t size, Error *error);
} formats[] = {
    [FLOPPY_ST] = { ".st", "plain sector image (.st)", st_recognise, st_read, NULL },
    [FLOPPY_MSA] = { ".msa", "Magic Shadow Archiver image (.msa)", msa_recognise, msa_read, NULL },
    [FLOPPY_DIM] = { ".dim", "FastCopy image (.dim)", dim_recognise, dim_read, NULL },
    [FLOPPY_STX] = { ".stx", "Pasti image (.stx)", stx_recognise, NULL, stx_read },
    [FLOPPY_HFE] = { ".hfe", "HxC bit-cell image (.hfe)", hfe_recognise, NULL, hfe_read },
    [FLOPPY_SCP] = { ".scp", "SuperCard Pro flux image (.scp)", scp_recognise, NULL, scp_read },
    [FLOPPY_LOCKSTEP] = { ".lsd", "Lockstep disk (.lsd)", overlay_recognise, NULL, whole_floppy_read },
};

static bool is_text(const uint8_t *bytes, size_t size)
{
    size_t ascii = 0;
    for (size_t i = 0; i < size; i++) {
        if (bytes[i] < ' ' && (!bytes[i] || !strchr("\t\n\f\r\x1A\x1B", bytes[i])))
            return false;
        ascii += bytes[i] < 0x7F;
    }
    return ascii > size / 2;
}

static bool mentions(const uint8_t *bytes, size_t size, const char *word)
{
    enum { REACH = 2048 };
    for (size_t at = 0; at < REACH && at + strlen(word) <= size; at++)
        if (strncasecmp((const char *)bytes + at, word, strlen(word)) == 0)
            return true;
    return false;
}

const char *floppy_image_impostor(const uint8_t *bytes, size_t size)
{
    static const struct {
        const char *signature, *description;
    } kinds[] = {
        { "CAPS",
          "an IPF or CT Raw image, which Lockstep cannot read: use an .stx, .scp or .hfe of the disk" },
        { "STEW", "a Steem .stw image, which Lockstep cannot read" },
        { "%PDF", "a PDF document, not a disk image" },
        { "\x89PNG", "a PNG picture, not a disk image" },
        { "\xFF\xD8\xFF", "a JPEG picture, not a disk image" },
        { "\177ELF", "a Linux program, not a disk image" },
    };
    if (size == 0)
        return "empty";
    for (size_t i = 0; i < COUNT_OF(kinds); i++)
        if (size >= strlen(kinds[i].signature) &&
            memcmp(bytes, kinds[i].signature, strlen(kinds[i].signature)) == 0)
            return kinds[i].description;
    size_t start = size < SECTOR_SIZE ? size : SECTOR_SIZE;
    if (is_text(bytes, start) && (mentions(bytes, size, "<html") || mentions(bytes, size, "<!doctype")))
        return "a web page, not a disk image: the download probably failed";
    return is_text(bytes, size) ? "text, not a disk image" : NULL;
}

FloppyFormat floppy_image_recognise(const uint8_t *bytes, size_t size, Error *error)
{
    for (FloppyFormat format = FLOPPY_MSA; format < COUNT_OF(formats); format++)
        if (formats[format].recognise(bytes, size))
            return format;
    const char *other = st_is_certain(bytes, size) ? NULL : floppy_image_impostor(bytes, size);
    if (other)
        error_set(error, "is %s", other);
    else if (st_recognise(bytes, size))
        return FLOPPY_ST;
    else
        error_set(error,
                  "is not a disk image: it has no known header or boot sector, and no floppy holds %zu bytes",
                  size);
    return FLOPPY_NONE;
}

bool floppy_image_read(FloppyImage *image, const uint8_t *bytes, size_t size, Error *error)
{
    *image = (FloppyImage){ .format = floppy_image_recognise(bytes, size, error) };
    if (image->format == FLOPPY_NONE)
        return false;
    if (formats[image->format].read_sectors) {
        SectorImage sectors;
        if (!formats[image->format].read_sectors(&sectors, bytes, size, error))
            return false;
        image->oddities = sectors.oddities;
        image->disk = sector_image_to_disk(&sectors, error);
        free(sectors.bytes);
        return image->disk;
    }
    Disk *disk = disk_create();
    if (!disk)
        return error_set(error, "out of memory");
    bool read = formats[image->format].read_tracks(disk, bytes, size, error);
    if (read && disk->memory == 0 && image->format != FLOPPY_LOCKSTEP)
        read = error_set(error, "is a %s with no track that a drive could read",
                         formats[image->format].description);
    if (!read) {
        disk_destroy(disk);
        return false;
    }
    memset(disk->changed, 0, sizeof disk->changed);
    image->disk = disk;
    return true;
}

FloppyFormat floppy_format_of_name(const char *name)
{
    const char *extension = strrchr(name, '.');
    for (FloppyFormat format = FLOPPY_ST; extension && format < COUNT_OF(formats); format++)
        if (strcasecmp(extension, formats[format].extension) == 0)
            return format;
    return FLOPPY_NONE;
}

const char *floppy_format_description(FloppyFormat format)
{
    return formats[format].description;
}

bool floppy_format_is_writable(FloppyFormat format)
{
    return formats[format].read_sectors || format == FLOPPY_LOCKSTEP;
}

bool floppy_image_matches(const Disk *disk, const Buffer *file)
{
    FloppyImage image;
    Error ignored;
    bool same = floppy_image_read(&image, file->bytes, file->size, &ignored) &&
                disk_identity(image.disk) == disk_identity(disk);
    disk_destroy(image.disk);
    return same;
}

bool floppy_image_write(const Disk *disk, FloppyFormat format, Buffer *file, bool *exact, Error *error)
{
    *exact = true;
    if (format == FLOPPY_LOCKSTEP) {
        overlay_write_floppy(&(OverlayHeader){ .kind = OVERLAY_WHOLE_FLOPPY }, disk, file);
        return buffer_check(file, error);
    }
    SectorImage sectors;
    if (!sector_image_from_disk(&sectors, disk, exact, error))
        return false;
    if (format == FLOPPY_MSA)
        msa_write(&sectors, file);
    else if (format == FLOPPY_DIM)
        dim_write(&sectors, file);
    else
        buffer_add(file, sectors.bytes, geometry_size(sectors.geometry));
    free(sectors.bytes);
    if (!buffer_check(file, error))
        return false;
    /* A .st can lose its geometry with its boot sector. */
    *exact = *exact && floppy_image_matches(disk, file);
    return true;
}
