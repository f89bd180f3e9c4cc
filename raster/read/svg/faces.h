/* The fonts that a file declares, by @font-face or <font-face>. Each is read when it is needed. */
#ifndef RASTER_READ_SVG_FACES_H
#define RASTER_READ_SVG_FACES_H

#include "raster/plot/geometry.h"
#include "raster/read/svg/tree.h"

struct svg_walk;
struct svg_style;

enum { SVG_FAMILY_BYTES = 64 };
/* The work of svg_face_serves(). */
#define SVG_RANGES_PER_POINT 64.0

struct svg_code_range {
    uint32_t first, last;
};

struct svg_face {
    int64_t offset;
    char family[SVG_FAMILY_BYTES];
    struct interval weights; /* {0, 0} if it does not say */
    int width_percent;
    bool is_italic, is_small_capitals;
    ARRAY_OF(struct svg_code_range) ranges; /* with none it serves every character */
    struct buffer sources;                  /* as the `src` of CSS lists them */
    const struct svg_node *element;         /* the `font` round it; or NULL */
    /* At most one of the last three is set by svg_open_face(). */
    bool is_opened;
    struct embedded_font *file;
    struct svg_drawn_font *drawn;
    char installed_family[SVG_FAMILY_BYTES];
};

/* Start from {0}. */
struct svg_faces {
    ARRAY_OF(struct svg_face) list;
    struct svg_index families; /* once the tree has been searched too */
    bool has_searched_tree;
};

/* Places in that list. */
struct svg_face_numbers {
    uint32_t *items;
    size_t count, capacity;
};

/* Takes a name off a list, without its quotes. */
void svg_take_family(const char **list, char name[SVG_FAMILY_BYTES]);
/* Such as U+20-7F or U+4??. */
bool svg_take_code_range(const char **text, struct svg_code_range *range);

/* `descriptors` is the block of an @font-face rule. */
bool svg_add_face(struct svg_faces *faces, const char *descriptors, int64_t offset,
                  struct failure *failure);

/* Appends those of a family that suit the style best, in the order in which they are tried. */
bool svg_match_faces(struct svg_walk *walk, const char *family, const struct svg_style *style,
                     struct svg_face_numbers *numbers);
bool svg_face_serves(const struct svg_face *face, uint32_t code_point);
/* Warns if its font is not to be had. */
bool svg_open_face(struct svg_walk *walk, struct svg_face *face);

void svg_faces_free(struct svg_faces *faces);

#endif
