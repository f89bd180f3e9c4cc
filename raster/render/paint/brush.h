/* Paints runs of pixels. Every shape comes down to these. */
#ifndef RASTER_RENDER_PAINT_BRUSH_H
#define RASTER_RENDER_PAINT_BRUSH_H

#include "core/conic/curve.h"
#include "core/runs/run_list.h"
#include "raster/base/words.h"
#include "raster/render/paint/canvas.h"
#include "raster/render/paint/screen.h"

enum brush_kind {
    BRUSH_NONE,
    BRUSH_SET_BITS,
    BRUSH_INDEX,    /* `flip` holds the index in every byte */
    BRUSH_MIX_BITS, /* `keep` and `flip` are for the dots of its halftone */
    BRUSH_MIX_RGB,
    /* For these, `flip` is what they make of white. blend.c has them. */
    BRUSH_DARKEN_RGB,  /* each colour becomes at least as deep */
    BRUSH_SHADE_RGB,   /* dots of ink, with the page between them */
    BRUSH_ALPHA_RGB,   /* `flip` is the ink, which is laid over the page or merged with it */
    BRUSH_COVERAGE_RGB /* ink over a part of each pixel, beside any that is there; `keep` is the ink
                        */
};

/* Unless its kind says otherwise, a pixel becomes (old & keep) ^ flip. */
struct brush {
    enum brush_kind kind;
    uint64_t keep, flip;

    /* BRUSH_MIX_BITS. Between its dots, the page is kept on the dots of a second depth. */
    uint8_t depth, kept_depth;
    bool flips_gaps;
    struct screen_origin origin;

    uint8_t cover_percent; /* BRUSH_SHADE_RGB and BRUSH_COVERAGE_RGB */
    uint8_t alpha;         /* BRUSH_ALPHA_RGB */
    bool merges;           /* likewise */
};

enum { ALPHA_OPAQUE = 255 };

static inline uint8_t scaled_by_alpha(uint32_t level, uint32_t alpha)
{
    return (uint8_t)((level * alpha + ALPHA_OPAQUE / 2) / ALPHA_OPAQUE);
}

#define NO_BRUSH ((struct brush){.kind = BRUSH_NONE, .keep = UINT64_MAX})
#define BIT_BRUSH ((struct brush){.kind = BRUSH_SET_BITS, .flip = UINT64_MAX, .depth = 255})

/* Where and with what a shape is painted. */
struct surface {
    struct canvas *canvas;
    struct pixel_box clip; /* inside the canvas, and not empty */
    struct brush brush;
    const struct simd *simd;
    enum curve_algorithm curve_algorithm;
    /* Of the canvas, if it has them and the brush only sets bits or an index. */
    const struct microtile_painters *microtiles;
    struct microtile_quads *quads; /* only with microtiles */
    struct run_list *runs; /* in a band of runs, which takes the shapes in place of the canvas */
};

static inline struct microtile_grid surface_grid(const struct surface *surface)
{
    const struct canvas *canvas = surface->canvas;
    const size_t stride = canvas->stride_bytes;
    const bool has_bits = canvas->format == BAND_BITS;
    return (struct microtile_grid){canvas->pixels,
                                   has_bits ? stride : MICROTILE_PX,
                                   has_bits ? BAND_CHUNK_BYTES : TILES_PER_CHUNK * MICROTILE_PX,
                                   has_bits ? sizeof(uint32_t) : stride,
                                   MICROTILE_ROWS * stride,
                                   canvas->box.top,
                                   !has_bits,
                                   (uint8_t)surface->brush.flip};
}

/* Before some columns are painted as microtiles. Gives where the microtiles lie. */
static inline struct microtile_grid surface_touch_microtiles(const struct surface *surface,
                                                             int32_t left, int32_t right)
{
    canvas_touch_microtiles(surface->canvas, left, right);
    return surface_grid(surface);
}

/* What a brush of bits does to each word of a row, in the row's byte order. */
struct row_ink {
    uint64_t keep, flip;
};

static inline struct row_ink brush_row_ink(const struct brush *brush, int32_t y)
{
    if (brush->depth == 255)
        return (struct row_ink){brush->keep, brush->flip};
    const uint64_t dots = screen_word(brush->depth, brush->origin, y);
    return (struct row_ink){(brush->keep & dots) |
                                (screen_word(brush->kept_depth, brush->origin, y) & ~dots),
                            (brush->flip & dots) | (brush->flips_gaps ? ~dots : 0)};
}

/* Any brush and any length. Neither this nor put_run() clips, or marks the canvas as touched. */
void brush_run(const struct surface *surface, uint8_t *row, int32_t y, uint32_t left,
               uint32_t length);

/* So many bits fit a word, wherever they start in its first byte. */
enum { WORD_RUN_BITS = 56 };

/* The word for a run, by its length and its first bit. A load is cheaper than the shifts. */
extern const uint64_t bit_run_masks[WORD_RUN_BITS + 1][8];

static ALWAYS_INLINE void set_short_run(uint8_t *row, uint32_t left, uint32_t length)
{
    uint8_t *word = row + (left >> 3);
    store_native(word, load_native(word) | bit_run_masks[length][left & 7]);
}

/*
 * The run of a hot loop, which is compiled for each kind by FOR_BRUSH_KIND. `flip` is the brush's,
 * held by the caller so that stores to the row do not make it reload. The length may be 0.
 */
static ALWAYS_INLINE void put_run(enum brush_kind kind, const struct surface *surface,
                                  uint64_t flip, uint8_t *row, int32_t y, uint32_t left,
                                  uint32_t length)
{
    if (kind == BRUSH_SET_BITS && length <= WORD_RUN_BITS) {
        set_short_run(row, left, length);
    } else if (kind == BRUSH_INDEX && length <= 16) {
        typedef uint8_t bytes __attribute__((vector_size(16)));
        typedef uint64_t words __attribute__((vector_size(16)));
        static const uint8_t ramp[32] = {255, 255, 255, 255, 255, 255, 255, 255,
                                         255, 255, 255, 255, 255, 255, 255, 255};
        bytes inside, pixels;
        memcpy(&inside, ramp + 16 - length, sizeof inside);
        memcpy(&pixels, row + left, sizeof pixels);
        pixels ^= (pixels ^ (bytes)(words){flip, flip}) & inside;
        memcpy(row + left, &pixels, sizeof pixels);
    } else {
        brush_run(surface, row, y, left, length);
    }
}

static ALWAYS_INLINE void put_pixel(enum brush_kind kind, const struct surface *surface,
                                    uint64_t flip, uint8_t *row, int32_t y, uint32_t x)
{
    static const uint8_t bits[8] = {0x80, 0x40, 0x20, 0x10, 8, 4, 2, 1};
    if (kind == BRUSH_SET_BITS)
        row[x >> 3] |= bits[x & 7];
    else if (kind == BRUSH_INDEX)
        row[x] = (uint8_t)flip;
    else
        brush_run(surface, row, y, x, 1);
}

/* Calls loop(kind, surface, ...) with a constant kind. The rare kinds share one copy. */
#define FOR_BRUSH_KIND(loop, surface, ...)                                                         \
    ((surface)->brush.kind == BRUSH_SET_BITS ? loop(BRUSH_SET_BITS, surface, __VA_ARGS__)          \
     : (surface)->brush.kind == BRUSH_INDEX  ? loop(BRUSH_INDEX, surface, __VA_ARGS__)             \
                                             : loop(BRUSH_MIX_BITS, surface, __VA_ARGS__))

/* Bits and indices are counted by their shapes, so as to cost the same in rows and in microtiles.
 */
static inline uint64_t work_of_pixels(const struct canvas *canvas, uint64_t count)
{
    return canvas->format == BAND_INDEXED ? count / INDICES_PER_WORK : count / BITS_PER_WORK;
}

/* Counts the work of so many rows, of about this length. */
static inline void count_strip(const struct surface *surface, int32_t row_count, int64_t length_px)
{
    const int64_t seen_px = min64(max64(length_px, 0), surface->clip.right - surface->clip.left);
    surface->canvas->work +=
        (uint64_t)row_count * (WORK_OF_ROW + work_of_pixels(surface->canvas, (uint64_t)seen_px));
}

/* The spans' rows are inside the clip; their columns are cut to it. */
void paint_spans(const struct surface *surface, const struct span *spans, size_t count);
/* The same, and faster, for spans that are known to lie within `columns`. */
void paint_spans_within(const struct surface *surface, const struct span *spans, size_t count,
                        struct run columns);
/* The same, for spans that are mostly short, which need not turn microtiles back to rows. */
void paint_short_spans(const struct surface *surface, const struct span *spans, size_t count,
                       struct run columns);
void paint_box(const struct surface *surface, struct pixel_box box);

/* The bits of a row's word from x on, and those up to x. Words are in the row's byte order. */
static inline uint64_t bits_from(uint32_t x)
{
    return htobe64(UINT64_MAX >> (x & 63));
}

static inline uint64_t bits_through(uint32_t x)
{
    return htobe64(UINT64_MAX << (~x & 63));
}

/* The deeper of each colour of two pixels. */
static inline uint32_t deepest(uint32_t a, uint32_t b)
{
    uint32_t result = 0;
    for (uint32_t mask = 0xff; mask <= 0xff0000; mask <<= 8)
        result |= (a & mask) > (b & mask) ? a & mask : b & mask;
    return result;
}

#endif
