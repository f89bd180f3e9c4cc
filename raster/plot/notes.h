/*
 * What a scan's file says in words. In a buffer, each note is its name and its text, in UTF-8, and
 * a NUL after each. The names are PNG's, where it has one.
 */
#ifndef RASTER_PLOT_NOTES_H
#define RASTER_PLOT_NOTES_H

#include "raster/base/array.h"

enum note_kind {
    NOTE_TITLE,
    NOTE_DESCRIPTION,
    NOTE_MAKE,
    NOTE_MODEL,
    NOTE_PAGE,
    NOTE_TIME,
    NOTE_AUTHOR,
    NOTE_COMPUTER,
    NOTE_COPYRIGHT,
    NOTE_KIND_COUNT
};

#define NOTE_COMMENT "Comment"

struct note_name {
    const char *name;
    uint16_t tag; /* in TIFF and Exif */
};

extern const struct note_name note_names[NOTE_KIND_COUNT];

struct note {
    const char *name, *text;
};

/* Start from {0}. False after the last. */
bool notes_next(const struct buffer *notes, struct note *note);

/*
 * The text ends at a NUL, if it has one, and is taken as Latin-1 if it is not UTF-8. One that is
 * blank, or is there already, is left out.
 */
bool notes_add(struct buffer *notes, const char *name, const char *text, size_t size,
               struct failure *failure);

/* Puts all of a kind in `text`, a line each, with a NUL. Comments count as descriptions. */
bool notes_gather(const struct buffer *notes, enum note_kind kind, struct buffer *text,
                  struct failure *failure);

#endif
