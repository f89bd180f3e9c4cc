#include "raster/read/image/exif.h"

#include <libexif/exif-data.h>

/* libexif looks no further. */
enum { EXIF_BYTES_MAX = 65000 };

/* The standard has cameras write this where the resolution is unknown. */
#define UNKNOWN_DPI 72.0
/* Editors put that or this in the file's own header, and leave the scanner's in Exif. */
#define SCREEN_DPI 96.0

static double number_of(ExifData *data, ExifTag tag, double absent)
{
    const ExifEntry *entry = exif_content_get_entry(data->ifd[EXIF_IFD_0], tag);
    const ExifByteOrder order = exif_data_get_byte_order(data);
    if (entry == NULL || entry->data == NULL || entry->size < exif_format_get_size(entry->format))
        return absent;
    if (entry->format == EXIF_FORMAT_SHORT)
        return exif_get_short(entry->data, order);
    if (entry->format == EXIF_FORMAT_LONG)
        return exif_get_long(entry->data, order);
    if (entry->format != EXIF_FORMAT_RATIONAL)
        return absent;
    const ExifRational ratio = exif_get_rational(entry->data, order);
    return ratio.denominator > 0 ? (double)ratio.numerator / ratio.denominator : absent;
}

static void take_facts(ExifData *data, struct picture_facts *facts)
{
    const double across = number_of(data, EXIF_TAG_X_RESOLUTION, 0);
    const struct point dots = {across, number_of(data, EXIF_TAG_Y_RESOLUTION, across)};
    const struct point dpi =
        dpi_in_tiff_unit(dots, (uint32_t)number_of(data, EXIF_TAG_RESOLUTION_UNIT, 2));
    const bool is_open =
        facts->dpi.x == 0 || facts->dpi.x == UNKNOWN_DPI || facts->dpi.x == SCREEN_DPI;
    if (is_open && dpi.x > 0 && dpi.x != UNKNOWN_DPI)
        facts->dpi = dpi;
    if (facts->orientation == 0)
        facts->orientation = (uint32_t)number_of(data, EXIF_TAG_ORIENTATION, 0);
}

static bool take_notes(ExifData *data, struct picture_reader *picture, struct failure *failure)
{
    for (const struct note_name *each = note_names; each < note_names + NOTE_KIND_COUNT; each++) {
        const ExifEntry *entry = exif_content_get_entry(data->ifd[EXIF_IFD_0], (ExifTag)each->tag);
        if (entry != NULL && entry->data != NULL && entry->format == EXIF_FORMAT_ASCII &&
            !picture_add_note(picture, each->name, entry->data, entry->size, failure))
            return false;
    }
    return true;
}

bool exif_read(struct picture_reader *picture, const uint8_t *bytes, size_t size,
               struct picture_facts *facts, struct failure *failure)
{
    struct buffer segment = {0};
    ExifData *data = exif_data_new();
    bool is_read =
        (data != NULL || fail_memory(failure)) && buffer_append(&segment, "Exif\0", 6, failure) &&
        buffer_append(&segment, bytes, size < EXIF_BYTES_MAX ? size : EXIF_BYTES_MAX, failure);
    if (is_read) {
        /* It would make up the tags that are missing. */
        exif_data_unset_option(data, EXIF_DATA_OPTION_FOLLOW_SPECIFICATION);
        exif_data_load_data(data, segment.items, (unsigned int)segment.count);
        take_facts(data, facts);
        is_read = take_notes(data, picture, failure);
    }
    exif_data_unref(data);
    buffer_free(&segment);
    return is_read;
}
