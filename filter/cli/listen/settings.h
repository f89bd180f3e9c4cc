/* The set-up instructions that are in force, as text that would put them in force again. */
#ifndef FILTER_CLI_LISTEN_SETTINGS_H
#define FILTER_CLI_LISTEN_SETTINGS_H

#include "raster/base/array.h"
#include "raster/read/hpgl/live.h"

enum {
    SETTING_COUNT = 24,
    SETTING_BYTES = 96,
    SETTINGS_TEXT_BYTES = SETTING_COUNT * SETTING_BYTES
};

/* A bit for each setting. */
typedef uint32_t setting_set;
#define ALL_SETTINGS UINT32_MAX

/* Start from {0}. */
struct settings {
    char texts[SETTING_COUNT][SETTING_BYTES]; /* empty for a default */
};

/* The one that an instruction sets, or none. "PU" is the pen's place, and "PD" that it is down. */
setting_set setting_of(const char *mnemonic);
const char *settings_text(const struct settings *settings, const char *mnemonic);

/* Gives those that the step has set or reset. `state` is the one after it. */
setting_set settings_follow(struct settings *settings, const struct live_step *step,
                            const struct buffer *graphics, const struct live_state *state);

/* The pen changes at nearly every step, so its two settings are spelled only at a plot's end. */
void settings_note_pen(struct settings *settings, const struct live_state *state);

/* Those on which the step's effect depends. */
setting_set settings_used_by(const struct settings *settings, const struct live_step *step,
                             const struct buffer *graphics);

void settings_spell(const struct settings *settings, setting_set wanted,
                    char text[SETTINGS_TEXT_BYTES]);

#endif
