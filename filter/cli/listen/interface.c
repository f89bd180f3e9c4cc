#include "filter/cli/listen/interface.h"

#include <stdio.h>
#include <string.h>

#define TRIGGER_WAIT_SECONDS 1.0

enum { ENQ = 5, ACK = 6, ESC = 27, ASCII_MAX = 127, STATUS_EMPTY = 8 };

enum { ERROR_LETTER = 11, ERROR_IN_PARAMETERS, ERROR_RANGE, ERROR_TOO_MANY };

/* Places among the parameters of ESC.M, of ESC.N, and of ESC.H and ESC.I. */
enum { TURNAROUND_MS, TRIGGER, ECHO_END, TERMINATOR, SECOND_TERMINATOR, INITIATOR };
enum { CHARACTER_DELAY_MS, IMMEDIATE_RESPONSE };
enum { ENQUIRY = 1, ACKNOWLEDGMENT };

static struct output_byte *output_at(struct interface *interface, size_t index)
{
    return &interface->output[(interface->output_start + index) % OUTPUT_BYTES_MAX];
}

struct message {
    uint8_t bytes[128];
    size_t size;
};

/* It stops at a 0. */
static void add_characters(struct message *message, const uint16_t *values, size_t count)
{
    for (size_t i = 0; i < count && values[i] != 0; i++)
        message->bytes[message->size++] = (uint8_t)values[i];
}

/* A full message has the trigger, the terminator and the echo that ESC.M asks for. */
static void queue(struct interface *interface, struct message *message, bool is_full)
{
    const uint16_t *mode = interface->output_mode.values;
    if (is_full && mode[TERMINATOR] == 0)
        message->bytes[message->size++] = '\r';
    else if (is_full)
        add_characters(message, &mode[TERMINATOR], 2);
    if (message->size > OUTPUT_BYTES_MAX - interface->output_count) {
        interface->has_dropped_output = true;
        return;
    }
    for (size_t i = 0; i < message->size; i++) {
        struct output_byte *byte = output_at(interface, interface->output_count++);
        *byte = (struct output_byte){message->bytes[i], is_full && i == 0 && mode[TRIGGER] != 0,
                                     is_full && i + 1 == message->size && mode[ECHO_END] != 0,
                                     (uint32_t)interface->extended_mode.values[CHARACTER_DELAY_MS] +
                                         (i == 0 ? mode[TURNAROUND_MS] : 0U)};
        interface->untriggered_count += byte->awaits_trigger;
    }
}

void interface_answer(struct interface *interface, const char *text)
{
    struct message message = {0};
    add_characters(&message, &interface->output_mode.values[INITIATOR], 1);
    const size_t size = strnlen(text, sizeof message.bytes - 3);
    memcpy(message.bytes + message.size, text, size);
    message.size += size;
    queue(interface, &message, true);
}

static void answer_number(struct interface *interface, uint32_t number)
{
    char text[16];
    snprintf(text, sizeof text, "%u", number);
    interface_answer(interface, text);
}

static void acknowledge(struct interface *interface)
{
    struct message message = {0};
    add_characters(&message, &interface->extended_mode.values[IMMEDIATE_RESPONSE],
                   CONTROL_VALUES_MAX - IMMEDIATE_RESPONSE);
    add_characters(&message, &interface->handshake.values[ACKNOWLEDGMENT],
                   CONTROL_VALUES_MAX - ACKNOWLEDGMENT);
    queue(interface, &message, interface->is_mode_1);
}

static void abort_output(struct interface *interface)
{
    interface->output_count = interface->untriggered_count = 0;
    interface->output_due_at = interface->trigger_due_at = 0;
    interface->awaits_echo = false;
}

static void reset_handshake(struct interface *interface)
{
    interface->output_mode = interface->extended_mode = interface->handshake = (struct control){0};
    interface->is_mode_1 = false;
}

static void run_sequence(struct interface *interface)
{
    enum { PRESET_ENQUIRY = 2 };
    switch (interface->letter) {
    case 'A':
        interface_answer(interface, interface->model->identity);
        break;
    case 'B':
    case 'L':
    case 'S':
        answer_number(interface, interface->model->buffer_bytes);
        break;
    case 'E':
        answer_number(interface, (uint32_t)interface->error);
        interface->error = 0;
        break;
    case 'H':
    case 'I':
        interface->handshake = interface->in_hand;
        interface->is_mode_1 = interface->letter == 'H';
        break;
    case 'J':
        abort_output(interface);
        break;
    case 'M':
        interface->output_mode = interface->in_hand;
        break;
    case 'N':
        interface->extended_mode = interface->in_hand;
        break;
    case 'O':
        answer_number(interface, STATUS_EMPTY);
        break;
    case 'P':
        reset_handshake(interface);
        if (interface->in_hand.values[0] == PRESET_ENQUIRY)
            interface->handshake = (struct control){.values = {0, ENQ, ACK}};
        break;
    case 'R':
        reset_handshake(interface);
        break;
    default:
        if (interface->letter == '\0' || strchr("()YZKU@QT", interface->letter) == NULL)
            interface->error = ERROR_LETTER;
    }
}

/* False if the byte is no part of the sequence, which it then ends. */
static bool take_parameter_byte(struct interface *interface, uint8_t byte)
{
    struct control *control = &interface->in_hand;
    const bool is_digit = byte >= '0' && byte <= '9';
    if (is_digit && control->count >= CONTROL_VALUES_MAX) {
        interface->error = ERROR_TOO_MANY;
    } else if (is_digit) {
        const unsigned value = control->values[control->count] * 10U + (byte - '0');
        const bool is_character = control->count > 0 && strchr("HIMN", interface->letter) != NULL;
        const bool fits = value <= (is_character ? ASCII_MAX : UINT16_MAX);
        control->values[control->count] = fits ? (uint16_t)value : 0;
        interface->error = fits ? interface->error : ERROR_RANGE;
    } else if (byte == ';') {
        control->count++;
    } else if (byte != ' ') {
        interface->place = IN_GRAPHICS;
        interface->error = byte == ':' ? interface->error : ERROR_IN_PARAMETERS;
        run_sequence(interface);
        return byte == ':';
    }
    return true;
}

static bool take_trigger(struct interface *interface, uint8_t byte)
{
    if (interface->untriggered_count == 0 || byte != interface->output_mode.values[TRIGGER])
        return false;
    size_t index = 0;
    while (!output_at(interface, index)->awaits_trigger)
        index++;
    output_at(interface, index)->awaits_trigger = false;
    interface->untriggered_count--;
    return true;
}

uint8_t interface_enquiry(const struct interface *interface)
{
    return (uint8_t)interface->handshake.values[ENQUIRY];
}

/* Whether the byte is used up. */
static bool take_handshake(struct interface *interface, uint8_t byte, bool may_be_binary)
{
    const uint8_t enquiry = interface_enquiry(interface);
    if (interface->awaits_echo) {
        const uint16_t end = interface->output_mode.values[ECHO_END];
        interface->awaits_echo = end != 0 && byte != end;
        return end != 0;
    }
    if (take_trigger(interface, byte))
        return true;
    if (byte != (enquiry != 0 ? enquiry : ENQ))
        return false;
    if (enquiry != 0)
        acknowledge(interface);
    else
        queue(interface, &(struct message){{ACK}, 1}, false);
    return enquiry != 0 || !may_be_binary;
}

size_t interface_take(struct interface *interface, uint8_t byte, bool may_be_binary,
                      uint8_t passed[PASSED_BYTES_MAX])
{
    size_t count = 0;
    if (interface->place == AFTER_DOT) {
        const bool has_parameters = byte != '\0' && strchr("@HIMNPQST", byte) != NULL;
        interface->letter = byte;
        interface->in_hand = (struct control){0};
        interface->place = has_parameters ? IN_PARAMETERS : IN_GRAPHICS;
        if (!has_parameters)
            run_sequence(interface);
        return 0;
    }
    if (interface->place == IN_PARAMETERS && take_parameter_byte(interface, byte))
        return 0;
    if (interface->place == AFTER_ESCAPE && byte == '.') {
        interface->place = AFTER_DOT;
        return 0;
    }
    if (interface->place == AFTER_ESCAPE)
        passed[count++] = ESC;
    interface->place = byte == ESC ? AFTER_ESCAPE : IN_GRAPHICS;
    if (byte != ESC && !take_handshake(interface, byte, may_be_binary))
        passed[count++] = byte;
    return count;
}

/* A sender that has been switched off and on knows nothing of the trigger and echo it asked for. */
static void await_trigger(struct interface *interface, double now)
{
    if (interface->trigger_due_at == 0)
        interface->trigger_due_at = now + TRIGGER_WAIT_SECONDS;
    if (now < interface->trigger_due_at)
        return;
    for (size_t i = 0; i < interface->output_count; i++)
        output_at(interface, i)->awaits_trigger = output_at(interface, i)->is_echoed = false;
    interface->untriggered_count = 0;
    interface->output_mode.values[TRIGGER] = interface->output_mode.values[ECHO_END] = 0;
}

size_t interface_due_output(struct interface *interface, double now, uint8_t *bytes, size_t size,
                            double *wait_seconds)
{
    const struct output_byte *first = output_at(interface, 0);
    if (interface->output_count > 0 && first->awaits_trigger)
        await_trigger(interface, now);
    if (interface->output_count == 0 || first->awaits_trigger)
        return 0;
    if (interface->output_due_at == 0)
        interface->output_due_at = now + first->delay_ms / 1000.0;
    if (now < interface->output_due_at) {
        *wait_seconds = lesser(*wait_seconds, interface->output_due_at - now);
        return 0;
    }
    size_t count = 0;
    for (; count < size && count < interface->output_count; count++) {
        const struct output_byte *byte = output_at(interface, count);
        if (count > 0 && (byte->awaits_trigger || byte->delay_ms > 0))
            break;
        bytes[count] = byte->value;
    }
    return count;
}

void interface_note_sent(struct interface *interface, size_t count)
{
    for (size_t i = 0; i < count; i++)
        interface->awaits_echo |= output_at(interface, i)->is_echoed;
    interface->output_start = (interface->output_start + count) % OUTPUT_BYTES_MAX;
    interface->output_count -= count;
    if (count > 0)
        interface->output_due_at = interface->trigger_due_at = 0;
}

void interface_settle(struct interface *interface)
{
    interface->place = IN_GRAPHICS;
    interface->awaits_echo = false;
}
