/*
 * Keeps text from a plot, a title or a file name as text.
 */
#ifndef RASTER_BASE_TEXT_H
#define RASTER_BASE_TEXT_H

#include <stddef.h>
#include <stdint.h>

enum { REPLACEMENT_CHARACTER = 0xfffd };

/* Bytes in the UTF-8 character at `text`; 0 if it is malformed or a control character. */
size_t text_printable_length(const char *text);

/* The character at `text`, given its length from text_printable_length(). */
uint32_t text_code_point(const char *text, size_t length);

/* Takes a character off UTF-8 text. What cannot be printed, or be in XML, becomes U+FFFD. */
uint32_t text_take_character(const char **text);

enum { UTF8_BYTES_MAX = 4 };

/* Writes a character as UTF-8, with no NUL, and gives the count of its bytes. */
size_t text_put_character(char bytes[UTF8_BYTES_MAX], uint32_t code);

/* Puts '?' for every byte that is not part of a printable UTF-8 character. */
void text_make_printable(char *text);

/* Copies as much as fits, and makes that printable. */
void text_copy_printable(char *to, size_t size, const char *text);

/* The ending of a noun after this number. */
static inline const char *plural(uint64_t count)
{
    return count == 1 ? "" : "s";
}

#endif
