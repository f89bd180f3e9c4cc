/* How a sender spells its instructions. */
#ifndef FILTER_CLI_LISTEN_SPELLING_H
#define FILTER_CLI_LISTEN_SPELLING_H

#include "raster/base/array.h"
#include "raster/read/hpgl/live.h"

/*
 * A set of ways to write a move: its case, spaces, padding, terminator and line breaks. Firmware
 * keeps to a few, so two plots that share none are from two instruments.
 */
typedef uint32_t move_styles;

/* No text has this byte. */
bool is_garbled(uint8_t byte);

/* `list` has spaces between its mnemonics. */
bool is_among(const char *mnemonic, const char *list);

/* The step's offsets are among these bytes. */
bool step_has_number(const struct live_step *step, const struct buffer *graphics);
bool step_has_pair(const struct live_step *step, const struct buffer *graphics);

/* Empty unless it is a move with coordinates. */
move_styles step_move_style(const struct live_step *step, const struct buffer *graphics);

/* Neither is true of an empty set. */
bool styles_differ(move_styles a, move_styles b);
bool styles_differ_in_case(move_styles a, move_styles b);

enum { OPEN_MOVE_BYTES = 32 };

/*
 * If the graphics end inside this move, gives what the rest of its numbers would need before them:
 * the mnemonic, and any half of a pair. Otherwise the text is empty.
 */
void step_spell_open_move(const struct live_step *step, const struct buffer *graphics,
                          char text[OPEN_MOVE_BYTES]);

bool is_of_number(uint8_t byte);

#endif
