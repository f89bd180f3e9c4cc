#include "raster/read/hpgl/input/corners_note.h"

#include <stdio.h>
#include <string.h>

#include "raster/read/hpgl/input/scan.h"

#define NOTE_START "CO\"P1P2 "
#define NOTE_END "\";"

void corners_note_spell(struct box corners, char note[CORNERS_NOTE_BYTES])
{
    snprintf(note, CORNERS_NOTE_BYTES, NOTE_START "%.0f,%.0f,%.0f,%.0f" NOTE_END, corners.min.x,
             corners.min.y, corners.max.x, corners.max.y);
}

bool corners_note_read(struct input *input, struct box *corners)
{
    if (!input_is_at(input, NOTE_START))
        return false;
    input_fill(input, CORNERS_NOTE_BYTES);
    struct input rest = {.next = input->next + strlen(NOTE_START), .end = input->end};
    struct box box;
    if (!scan_number(&rest, &box.min.x) || !scan_number(&rest, &box.min.y) ||
        !scan_number(&rest, &box.max.x) || !scan_number(&rest, &box.max.y) ||
        !input_is_at(&rest, NOTE_END) || box_is_empty(box))
        return false;
    input->next = rest.next + strlen(NOTE_END);
    *corners = box;
    return true;
}
