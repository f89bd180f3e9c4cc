/*
 * A capture from an instrument that keeps each instruction as a record: 08 00, a length of 16 bits
 * with its low byte first, and the text with no terminator.
 */
#ifndef RASTER_READ_RECORDS_H
#define RASTER_READ_RECORDS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum { RECORD_MARK = 8 };

/* Start from {0}. */
struct records {
    bool are_in_use;       /* cleared where they stop */
    uint32_t header_count; /* of the bytes of the current header that have passed */
    uint32_t text_left;
    uint8_t last_byte;
    bool is_in_label;
};

bool records_begin_at(const uint8_t *bytes, size_t size);

/* How many bytes come before the first record; 0 too if there is none. */
size_t records_header_bytes(const uint8_t *bytes, size_t size);

/* Turns each header into a terminator and spaces, so that every byte keeps its offset. */
void records_open_up(struct records *records, uint8_t *bytes, size_t size);

/*
 * For bytes that come one at a time, among which short records may begin anywhere. Whether this one
 * is the last of a label.
 */
bool records_end_label(struct records *records, uint8_t byte);

/* What ends the current record. */
uint8_t records_terminator(const struct records *records);

#endif
