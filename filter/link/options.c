#include "filter/link/options.h"

#include <string.h>

#include "filter/link/bookmark.h"
#include "filter/link/port.h"

static const struct choice flows[] = {
    {"auto", FLOW_AUTO},         {"poll", FLOW_POLL}, {"xonxoff", FLOW_XONXOFF},
    {"hardware", FLOW_HARDWARE}, {"none", FLOW_NONE}, {NULL, 0},
};

static const struct choice framings[] = {
    {"8n1", FRAMING_8N1},
    {"8n2", FRAMING_8N2},
    {"7e1", FRAMING_7E1},
    {"7o1", FRAMING_7O1},
    {"8e1", FRAMING_8E1},
    {"8o1", FRAMING_8O1},
    {NULL, 0},
};

static bool is_port(const char *text)
{
    const char *colon = strrchr(text, ':');
    const bool is_number = text[0] != '\0' && text[strspn(text, "0123456789")] == '\0';
    return port_is_device(text) || is_number ||
           (colon != NULL && colon != text && colon[1] != '\0');
}

static bool is_bookmark(const char *text)
{
    return bookmark_parse(text, &(struct bookmark){0});
}

static const struct text_syntax
    ports = {is_port, "a device such as /dev/ttyUSB0, or HOST:PORT"},
    bookmarks = {is_bookmark,
                 "a sheet's number, or the place that was printed when the plot stopped"};

#define OPTION_STRUCTURE link_options
#define ROW OPTION_ROW

/* clang-format off */
static const struct option_row rows[] = {
    ROW("port", 0, PLOTTER, IN_SEND | IN_LISTEN_ONLY, NEEDS_NOTHING, TEXT, port, "PORT",
        "a serial device, HOST:PORT, or a local TCP port", .syntax = &ports),
    ROW("baud", 0, PLOTTER, IN_SEND | IN_LISTEN_ONLY, NEEDS(LINK) | NEEDS(SERIAL_PORT),
        COUNT, baud, "RATE", "the serial port's speed; default 9600", .least = 300, .most = 115200),
    ROW("framing", 0, PLOTTER, IN_SEND | IN_LISTEN_ONLY, NEEDS(LINK) | NEEDS(SERIAL_PORT),
        CHOICE, framing, "BITS", "data bits, parity and stop bits; default 8n1",
        .choices = framings),
    ROW("flow", 0, PLOTTER, IN_SEND | IN_FILTER | IN_LISTEN_ONLY, NEEDS(LINK),
        CHOICE, flow, "METHOD", "flow control: auto, poll, xonxoff, hardware or none",
        .choices = flows),
    ROW("resume", 0, PLOTTER, IN_SEND, NEEDS_NOTHING, TEXT, resume, "PLACE",
        "go on from a sheet, or from where a plot stopped", .syntax = &bookmarks),
    ROW("paper-wait", 0, PLOTTER, IN_SEND | IN_FILTER, NEEDS(LINK),
        NUMBER, paper_wait_seconds, "SECONDS", "go on to the next sheet after this long",
        .most = 3600),
    ROW("reply-timeout", 0, PLOTTER, IN_SEND | IN_FILTER, NEEDS(LINK),
        NUMBER, reply_timeout_seconds, "SECONDS", "how long a plotter may be silent; default 5",
        .least = 0.1, .most = 600),
    ROW("pause", 0, PLOTTER, IN_LISTEN_ONLY, NEEDS_NOTHING, NUMBER, pause_seconds, "SECONDS",
        "the silence that ends a plot; default 3", .least = 0.05, .most = 3600),
    ROW("pause-only", 0, PLOTTER, IN_LISTEN_ONLY, NEEDS_NOTHING, FLAG, goes_only_by_pause, NULL,
        "end a plot at a pause, and never by its instructions"),
};
/* clang-format on */

const struct option_table link_option_table = {rows, COUNT_OF(rows)};

struct link_options link_options_default(void)
{
    return (struct link_options){.baud = 9600, .reply_timeout_seconds = 5, .pause_seconds = 3};
}
