#include "raster/read/records.h"

#include <string.h>

#include "raster/read/hpgl/input/scan.h"
#include "raster/read/hpgl/instruction.h"

enum { HEADER_BYTES = 4, RECORDS_FOR_PROOF = 4, RECORDS_TRIED = 16 };

/* Binary data can hold the mark and a length, but not instructions at just those places. */
bool records_begin_at(const uint8_t *bytes, size_t size)
{
    size_t at = 0, instruction_count = 0;
    for (size_t count = 0; count < RECORDS_TRIED && at + HEADER_BYTES < size; count++) {
        if (bytes[at] != RECORD_MARK || bytes[at + 1] != 0)
            return false;
        const size_t length = (size_t)(bytes[at + 2] | bytes[at + 3] << 8);
        const uint8_t *text = bytes + at + HEADER_BYTES;
        const size_t room = size - at - HEADER_BYTES, held = length < room ? length : room;
        if (held > 0 && memchr(text, '\0', held - 1) != NULL)
            return false;
        instruction_count += held >= 2 && instruction_find(text[0], text[1]) != NULL;
        if (instruction_count == RECORDS_FOR_PROOF)
            return true;
        at += HEADER_BYTES + length;
    }
    return instruction_count > 1;
}

size_t records_header_bytes(const uint8_t *bytes, size_t size)
{
    for (const uint8_t *mark = bytes, *end = bytes + size;
         (mark = memchr(mark, RECORD_MARK, (size_t)(end - mark))) != NULL; mark++)
        if (records_begin_at(mark, (size_t)(end - mark)))
            return (size_t)(mark - bytes);
    return 0;
}

uint8_t records_terminator(const struct records *records)
{
    return records->is_in_label ? ASCII_ETX : ';';
}

static uint8_t open_header(struct records *records, uint8_t byte)
{
    const uint32_t place = records->header_count++;
    if (place < 2 && byte != (place == 0 ? RECORD_MARK : 0)) {
        records->are_in_use = false;
        return records->is_in_label && byte != ASCII_ESC ? ASCII_ETX : byte;
    }
    if (place >= 2)
        records->text_left |= (uint32_t)byte << 8 * (place - 2);
    const uint8_t replacement = place == 0 ? records_terminator(records) : ' ';
    records->is_in_label = false;
    records->last_byte = 0;
    return replacement;
}

void records_open_up(struct records *records, uint8_t *bytes, size_t size)
{
    for (size_t i = 0; i < size && records->are_in_use; i++) {
        if (records->header_count == HEADER_BYTES && records->text_left == 0)
            records->header_count = 0;
        if (records->header_count < HEADER_BYTES) {
            bytes[i] = open_header(records, bytes[i]);
            continue;
        }
        records->is_in_label |= records->last_byte == 'L' && bytes[i] == 'B';
        records->is_in_label &= bytes[i] != ASCII_ETX;
        records->last_byte = bytes[i];
        records->text_left--;
    }
}

bool records_end_label(struct records *records, uint8_t byte)
{
    records_open_up(records, &(uint8_t){byte}, 1);
    records->are_in_use &= records->text_left <= UINT8_MAX;
    if (!records->are_in_use && byte == RECORD_MARK)
        *records = (struct records){.are_in_use = true, .header_count = 1};
    return records->are_in_use && records->is_in_label && records->text_left == 0;
}
