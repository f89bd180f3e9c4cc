/* The bytes of one plot. */
#ifndef FILTER_CLI_LISTEN_CAPTURE_H
#define FILTER_CLI_LISTEN_CAPTURE_H

#include "raster/base/array.h"
#include "raster/read/hpgl/live.h"

/* Of what the interpreter has been given. */
struct capture_counts {
    size_t garbled_count;              /* of the bytes that no text has */
    size_t stray_comma_count;          /* before the first instruction */
    size_t known_count, unknown_count; /* of instructions */
    bool has_nul, has_ink;
};

struct capture_place {
    uint32_t raw, graphics;
};

/* The raw byte that ends a sequence which changes the enquiry character. */
struct enquiry_naming {
    uint32_t raw;
    uint8_t enquiry; /* or 0 */
};

/* Start from {0}. */
struct capture {
    struct buffer raw;      /* as they came */
    struct buffer graphics; /* without device control and handshakes */
    /* One byte's place in both, wherever the distance between them changes. */
    ARRAY_OF(struct capture_place) places;
    ARRAY_OF(struct enquiry_naming) namings;
    struct capture_counts counts;
    size_t preface_size; /* of what has been put before the graphics */
    uint8_t enquiry;     /* the character that is among the raw bytes before they name it; or 0 */
    bool is_only_noise;  /* it was cut from the front of a plot */
};

bool capture_add(struct capture *capture, uint8_t byte, const uint8_t *passed, size_t passed_count,
                 struct failure *failure);

/* Each is for what the interpreter is given, or has done. */
void capture_count_byte(struct capture *capture, uint8_t byte, const struct live *live);
void capture_count_step(struct capture *capture, const struct live_step *step);

/* Moves the graphics from `offset` on, and their raw bytes, into `rest`, which is {0}. */
bool capture_split(struct capture *capture, size_t offset, struct capture *rest,
                   struct failure *failure);

/* Unless it had no graphics yet, it cannot be split afterwards. */
bool capture_prepend(struct capture *capture, const char *preface, struct failure *failure);

/* The raw byte that is added next changes it. */
bool capture_name_enquiry(struct capture *capture, uint8_t enquiry, struct failure *failure);

/* Takes the enquiry character in force before the capture, or 0, and gives that after it. */
uint8_t capture_note_enquiry(struct capture *capture, uint8_t enquiry);

/* Whether it is more likely anything else than HP-GL. */
bool capture_is_noise(const struct capture *capture);

void capture_free(struct capture *capture);

#endif
