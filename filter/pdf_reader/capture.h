/* What becomes of a part of the page that the records cannot say as it comes. */
#ifndef FILTER_PDF_READER_CAPTURE_H
#define FILTER_PDF_READER_CAPTURE_H

#include "filter/pdf_reader/device.h"

/* For a call that needs one. True if it begins here, and false if it only goes deeper. */
bool capture_open(struct record_device *self, enum capture_kind kind);

/* These two say whether a capture is under way, and if so count the call. */
bool capture_goes_deeper(struct record_device *self);
bool capture_takes_mark(struct record_device *self);

/* Whether this is the opening call of a capture that is now being passed on as marks. */
bool capture_is_replayed(struct record_device *self);

/* For a closing call. The last one passes the capture on, as marks or as a region. */
void capture_close(struct record_device *self);

/* A device that only lists all that it is given, with the colours that profiles make of it. */
struct record_device *capture_all_begin(const struct record_device *self);
/* Drops the device, and gives the list for the caller to drop. */
fz_display_list *capture_all_end(struct record_device *lister);

/* Writes a region: its box, or on the second run the pixels that the list draws there. */
void put_region(struct record_device *self, fz_display_list *list, fz_rect box, bool has_paper);

/* Of the mark just taken. Marks that lie apart look the same with their group's alpha on each. */
void capture_place_mark(struct record_device *self, fz_rect box);

#endif
