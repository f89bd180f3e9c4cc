#include "raster/pen/job_bytes.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

/* `*text` is just past the backslash. */
static bool take_escape(const char **text, uint8_t *byte)
{
    static const char letters[] = "ernt\\", meanings[] = "\033\r\n\t\\";
    const char *at = *text;
    if (at[0] == 'x' && isxdigit((unsigned char)at[1]) && isxdigit((unsigned char)at[2])) {
        *byte = (uint8_t)strtoul((const char[]){at[1], at[2], '\0'}, NULL, 16);
        *text += 3;
        return true;
    }
    const char *letter = at[0] != '\0' ? strchr(letters, at[0]) : NULL;
    if (letter == NULL)
        return false;
    *byte = (uint8_t)meanings[letter - letters];
    *text += 1;
    return true;
}

bool job_bytes_parse(const char *text, struct job_bytes *bytes)
{
    for (bytes->count = 0; *text != '\0';) {
        uint8_t byte = (uint8_t)*text++;
        if (bytes->count == JOB_BYTES_MAX || (byte == '\\' && !take_escape(&text, &byte)))
            return false;
        bytes->items[bytes->count++] = byte;
    }
    return true;
}
