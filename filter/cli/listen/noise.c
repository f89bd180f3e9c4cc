/*
 * Noise that spells LB makes a label of all that follows, so the interpreter cannot tell where it
 * ends. The bytes are therefore read a second way, in which nothing is a label.
 */
#include "filter/cli/listen/noise.h"

#include <ctype.h>
#include <string.h>

#include "filter/cli/listen/spelling.h"
#include "raster/read/hpgl/instruction.h"

/* A conversion passes over fewer bytes by itself, if they spell nothing. */
enum { SURE_RUN_COUNT = 3, HARMLESS_BYTES_MAX = 16 };

enum verdict { UNDECIDED, JUNK, PLOT };

static bool is_in_text(const struct live *live)
{
    const char *mnemonic = live_mnemonic(live);
    const struct instruction *instruction = instruction_find(mnemonic[0], mnemonic[1]);
    return instruction != NULL && instruction->syntax >= ENCODED;
}

static enum verdict add_mnemonic(struct instruction_run *run, const uint8_t letters[2],
                                 const struct live *live)
{
    const struct instruction *instruction = instruction_find(letters[0], letters[1]);
    run->is_in_mnemonic = false;
    run->ends_in_text = instruction->syntax >= ENCODED;
    /* No one writes with no pen. */
    if (run->ends_in_text)
        return run->is_punctuated && (run->count > 1 || live_state(live).holds_pen) ? PLOT : JUNK;
    /* The rows of an image repeat a byte or two. */
    run->count += instruction != run->last;
    run->last = instruction;
    run->ends_in_question = toupper(letters[0]) == 'O';
    return run->is_punctuated && (run->count >= SURE_RUN_COUNT || run->ends_in_question)
               ? PLOT
               : UNDECIDED;
}

static enum verdict add_letter(struct instruction_run *run, const uint8_t *bytes, size_t offset,
                               const struct live *live)
{
    if (!run->is_in_mnemonic) {
        run->start = run->count > 0 ? run->start : offset;
        run->is_in_mnemonic = true;
        return UNDECIDED;
    }
    if (instruction_find(bytes[offset - 1], bytes[offset]) == NULL) {
        *run = (struct instruction_run){offset, .is_in_mnemonic = true};
        return JUNK;
    }
    const enum verdict verdict = add_mnemonic(run, bytes + offset - 1, live);
    if (verdict == JUNK)
        *run = (struct instruction_run){0};
    return verdict;
}

static enum verdict add_byte(struct instruction_run *run, const uint8_t *bytes, size_t offset,
                             const struct live *live)
{
    const uint8_t byte = bytes[offset];
    static const char *const printer_openings[] = {"\33E", "\33%-1"};
    for (size_t i = 0; i < COUNT_OF(printer_openings); i++) {
        const size_t size = strlen(printer_openings[i]), start = offset + 1 - size;
        if (offset + 1 >= size && memcmp(bytes + start, printer_openings[i], size) == 0) {
            *run = (struct instruction_run){.start = start};
            return PLOT;
        }
    }
    if (is_letter(byte))
        return add_letter(run, bytes, offset, live);
    const bool was_broken = run->is_in_mnemonic;
    if (was_broken) {
        /* In "SIN;" the stray letter is the first. */
        const struct instruction *last =
            offset >= 2 ? instruction_find(bytes[offset - 2], bytes[offset - 1]) : NULL;
        *run = (struct instruction_run){.start = offset - 2};
        if (last != NULL)
            add_mnemonic(run, bytes + offset - 2, live);
    }
    const bool is_terminator = byte == ';' || byte == '\r' || byte == '\n';
    if (!is_terminator && strchr(run->count > 0 ? "0123456789+-.,\3 \t" : "\3 \t", byte) == NULL) {
        *run = (struct instruction_run){0};
        return JUNK;
    }
    run->is_punctuated |= run->count > 0 && (is_terminator || isdigit(byte));
    /* The sender waits for its answer, so no more will come. */
    if (run->ends_in_question && is_terminator && is_in_text(live))
        return PLOT;
    return was_broken ? JUNK : UNDECIDED;
}

static bool does_harm(const struct noise_finder *finder, const struct live *live)
{
    const struct suspect_bytes *suspect = &finder->suspect;
    if (!suspect->exist || finder->run.start <= suspect->start)
        return false;
    return is_in_text(live) || (suspect->has_mark && suspect->has_unknown) ||
           (suspect->has_garbled &&
            (suspect->has_instruction || finder->run.start - suspect->start > HARMLESS_BYTES_MAX));
}

bool noise_follow_byte(struct noise_finder *finder, const struct capture *capture, size_t offset,
                       const struct live *live, bool may_be_over)
{
    struct suspect_bytes *suspect = &finder->suspect;
    const uint8_t byte = capture->graphics.items[offset];
    const bool is_within_plot =
        finder->has_seen_plot && !suspect->exist &&
        ((capture->counts.has_ink && !may_be_over) || finder->text_offset > 0 || is_in_text(live));
    if (is_within_plot || live_is_in_data(live)) {
        finder->run = (struct instruction_run){0};
        return false;
    }
    const size_t token_start = offset - finder->run.is_in_mnemonic;
    const enum verdict verdict = add_byte(&finder->run, capture->graphics.items, offset, live);
    if (verdict == JUNK && !suspect->exist)
        *suspect = (struct suspect_bytes){true, finder->has_seen_plot ? token_start : 0,
                                          .counts_before = capture->counts};
    suspect->has_garbled |= suspect->exist && byte != '\0' && is_garbled(byte);
    if (verdict != PLOT)
        return false;
    if (does_harm(finder, live))
        return true;
    suspect->exist = false;
    finder->has_seen_plot = true;
    finder->text_offset = finder->run.ends_in_text ? offset : 0;
    return false;
}

void noise_follow_step(struct noise_finder *finder, const struct capture *capture,
                       const struct live_step *step)
{
    struct suspect_bytes *suspect = &finder->suspect;
    const size_t offset = (size_t)step->offset, end = (size_t)step->end_offset;
    if (end > finder->text_offset)
        finder->text_offset = 0;
    if (!suspect->exist)
        return;
    /* Raster rows and counted records have other bytes between them. */
    const bool is_raster = step->draws && step->mnemonic[0] == '\0';
    if (is_raster || (step_has_pair(step, &capture->graphics) && finder->run.count <= 1)) {
        suspect->exist = false;
        finder->has_seen_plot = true;
    }
    if (offset < suspect->start || (finder->run.count > 0 && offset >= finder->run.start))
        return;
    suspect->has_instruction |= step->mnemonic[0] != '\0';
    suspect->has_unknown |= step->is_unknown;
    suspect->has_mark |= step->draws;
}
