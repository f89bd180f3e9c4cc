/* Finds where a plot begins after noise, which the interpreter may have taken for instructions. */
#ifndef FILTER_CLI_LISTEN_NOISE_H
#define FILTER_CLI_LISTEN_NOISE_H

#include "filter/cli/listen/capture.h"

/* Start from {0}. Offsets are among the graphics. */
struct noise_finder {
    /* Well-formed instructions in a row, up to the last byte. */
    struct instruction_run {
        size_t start, count;
        const struct instruction *last;
        bool is_in_mnemonic, is_punctuated, ends_in_question, ends_in_text;
    } run;

    /* What has come since the last bytes that were surely a plot. */
    struct suspect_bytes {
        bool exist;
        size_t start;
        struct capture_counts counts_before;
        bool has_garbled, has_instruction, has_unknown, has_mark;
    } suspect;
    bool has_seen_plot;
    size_t text_offset; /* within the mnemonic of a true label that has not ended; or 0 */
};

/*
 * Takes the byte at `offset` before it is counted. True if noise lies from `suspect.start` to
 * `run.start`. Once a plot has begun, noise is looked for only where that plot may be over.
 */
bool noise_follow_byte(struct noise_finder *finder, const struct capture *capture, size_t offset,
                       const struct live *live, bool may_be_over);

void noise_follow_step(struct noise_finder *finder, const struct capture *capture,
                       const struct live_step *step);

#endif
