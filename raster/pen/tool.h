/* A tool is a pen with the speed and force that it is driven at, packed so that tools compare as
 * numbers. A plain pen number is a tool that leaves both to the device. */
#ifndef RASTER_PEN_TOOL_H
#define RASTER_PEN_TOOL_H

#include <stdint.h>

#include "raster/pen/carousel.h"

/* Pens after CAROUSEL_PENS_MAX are spares, which someone must load. */
enum {
    TOOL_PEN_BITS = 7,
    TOOL_SPEED_BITS = 12,
    TOOL_SPEED_MAX_MM_S = (1 << TOOL_SPEED_BITS) - 1,
    TOOL_FORCE_MAX = 2047
};

/* While a sheet is planned: the stroke allows for a blade already; it is a box for weeding. */
#define TOOL_HAS_SWINGS (UINT32_C(1) << 30)
#define TOOL_IS_WEEDING (UINT32_C(1) << 31)

static inline bool tool_has_swings(uint32_t tool)
{
    return (tool & TOOL_HAS_SWINGS) != 0;
}

static inline bool tool_is_weeding(uint32_t tool)
{
    return (tool & TOOL_IS_WEEDING) != 0;
}

static inline uint32_t tool_without_flags(uint32_t tool)
{
    return tool & ~(TOOL_HAS_SWINGS | TOOL_IS_WEEDING);
}

static inline uint32_t tool_of(uint32_t pen, uint32_t speed_mm_s, uint32_t force)
{
    return pen | (speed_mm_s | force << TOOL_SPEED_BITS) << TOOL_PEN_BITS;
}

static inline uint32_t tool_pen(uint32_t tool)
{
    return tool & ((1U << TOOL_PEN_BITS) - 1);
}

static inline uint32_t tool_speed_mm_s(uint32_t tool)
{
    return tool >> TOOL_PEN_BITS & TOOL_SPEED_MAX_MM_S;
}

static inline uint32_t tool_force(uint32_t tool)
{
    return tool >> (TOOL_PEN_BITS + TOOL_SPEED_BITS) & TOOL_FORCE_MAX;
}

#endif
