/*
 * A plotter's RS-232 interface, as the 7470A's manual has it. It takes ESC. sequences and
 * handshakes out of the bytes, wherever they stand, and shapes what is sent back. Its buffer is
 * always empty, so it never has to hold the sender back.
 */
#ifndef FILTER_CLI_LISTEN_INTERFACE_H
#define FILTER_CLI_LISTEN_INTERFACE_H

#include "filter/cli/listen/model.h"

enum { CONTROL_VALUES_MAX = 12, OUTPUT_BYTES_MAX = 16384, PASSED_BYTES_MAX = 2 };

/* The parameters of an ESC. sequence; 0 where one was left out. */
struct control {
    uint16_t values[CONTROL_VALUES_MAX];
    size_t count; /* of the semicolons */
};

struct output_byte {
    uint8_t value;
    bool awaits_trigger, is_echoed; /* of the first byte of an answer, and of its last */
    uint32_t delay_ms;
};

/* Start with only the first field set. */
struct interface {
    const struct model *model;
    enum { IN_GRAPHICS, AFTER_ESCAPE, AFTER_DOT, IN_PARAMETERS } place;
    uint8_t letter;
    struct control in_hand;
    struct control output_mode, extended_mode, handshake; /* ESC.M, ESC.N, and ESC.H or ESC.I */
    bool is_mode_1;                                       /* it was ESC.H */
    int error;
    bool awaits_echo;

    struct output_byte output[OUTPUT_BYTES_MAX]; /* a ring */
    size_t output_start, output_count, untriggered_count;
    double output_due_at;  /* of the first byte; 0 until its delay has begun */
    double trigger_due_at; /* when the wait for its trigger is given up; 0 until that has begun */
    bool has_dropped_output;
};

/*
 * Gives the bytes that go on to the interpreter. Among binary data, an ENQ that no one has asked
 * for is answered but also passed on.
 */
size_t interface_take(struct interface *interface, uint8_t byte, bool may_be_binary,
                      uint8_t passed[PASSED_BYTES_MAX]);

/* The character that a handshake has named, or 0. */
uint8_t interface_enquiry(const struct interface *interface);

void interface_answer(struct interface *interface, const char *text);

/* Copies the bytes that are due. If there are none, `wait_seconds` may be made shorter. */
size_t interface_due_output(struct interface *interface, double now, uint8_t *bytes, size_t size,
                            double *wait_seconds);
void interface_note_sent(struct interface *interface, size_t count);

/* Forgets a sequence or an echo that never ended. */
void interface_settle(struct interface *interface);

#endif
