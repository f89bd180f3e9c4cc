#include "raster/plot/notes.h"

#include <string.h>

#include "raster/base/text.h"

const struct note_name note_names[NOTE_KIND_COUNT] = {[NOTE_TITLE] = {"Title", 269},
                                                      [NOTE_DESCRIPTION] = {"Description", 270},
                                                      [NOTE_MAKE] = {"Make", 271},
                                                      [NOTE_MODEL] = {"Model", 272},
                                                      [NOTE_PAGE] = {"Page Name", 285},
                                                      [NOTE_TIME] = {"Creation Time", 306},
                                                      [NOTE_AUTHOR] = {"Author", 315},
                                                      [NOTE_COMPUTER] = {"Host Computer", 316},
                                                      [NOTE_COPYRIGHT] = {"Copyright", 33432}};

bool notes_next(const struct buffer *notes, struct note *note)
{
    const char *start = (const char *)notes->items;
    const char *name = note->text == NULL ? start : strchr(note->text, '\0') + 1;
    if (notes->count == 0 || name == start + notes->count)
        return false;
    *note = (struct note){name, strchr(name, '\0') + 1};
    return true;
}

static bool is_utf8(const char *text)
{
    for (size_t length; *text != '\0'; text += length)
        if ((length = (uint8_t)*text < 0x80 ? 1 : text_printable_length(text)) == 0)
            return false;
    return true;
}

static bool append_utf8(struct buffer *notes, const char *text, struct failure *failure)
{
    const size_t size = strlen(text) + 1;
    if (is_utf8(text))
        return buffer_append(notes, text, size, failure);
    if (!array_reserve(*notes, 2 * size, failure))
        return false;
    for (size_t i = 0; i < size; i++) {
        const uint8_t byte = (uint8_t)text[i];
        if (byte >= 0x80)
            notes->items[notes->count++] = (uint8_t)(0xc0 | byte >> 6);
        notes->items[notes->count++] = byte >= 0x80 ? byte & 0xbf : byte;
    }
    return true;
}

bool notes_add(struct buffer *notes, const char *name, const char *text, size_t size,
               struct failure *failure)
{
    struct buffer ended = {0};
    const size_t start = notes->count;
    const bool is_added = buffer_printf(&ended, failure, "%.*s", (int)size, text) &&
                          buffer_append(notes, name, strlen(name) + 1, failure) &&
                          append_utf8(notes, (const char *)ended.items, failure);
    if (!is_added || strspn((const char *)ended.items, " \t\r\n") == ended.count ||
        memmem(notes->items, start, notes->items + start, notes->count - start) != NULL)
        notes->count = start;
    buffer_free(&ended);
    return is_added;
}

bool notes_gather(const struct buffer *notes, enum note_kind kind, struct buffer *text,
                  struct failure *failure)
{
    const char *const names[] = {note_names[kind].name, NOTE_COMMENT};
    text->count = 0;
    for (size_t i = 0; i < (kind == NOTE_DESCRIPTION ? 2 : 1); i++)
        for (struct note note = {0}; notes_next(notes, &note);)
            if (strcasecmp(note.name, names[i]) == 0 &&
                !buffer_printf(text, failure, "%s%s", text->count > 0 ? "\n" : "", note.text))
                return false;
    return true;
}
