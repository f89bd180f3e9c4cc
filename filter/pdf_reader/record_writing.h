/* What both programs that write records need. They share no object, and so it is all here. */
#ifndef FILTER_PDF_READER_RECORD_WRITING_H
#define FILTER_PDF_READER_RECORD_WRITING_H

#include <stdio.h>

#include "raster/read/pdf/records.h"

/* A write can fail only when the library has gone, and then SIGPIPE ends the program. */
static inline void put_bytes(const void *bytes, size_t size)
{
    if (size > 0)
        fwrite_unlocked(bytes, 1, size, stdout);
}

/* With no `bytes`, they are the caller's to write next. */
static inline void put_record(enum pdf_record_kind kind, const void *bytes, size_t size)
{
    put_bytes(&(struct pdf_record_head){kind, (uint32_t)size}, sizeof(struct pdf_record_head));
    put_bytes(bytes, bytes != NULL ? size : 0);
}

/* MuPDF and Cairo keep levels multiplied by their alpha. Clear becomes white, which packs well. */
static inline uint8_t divided_by_alpha(uint32_t level, uint32_t alpha)
{
    return (uint8_t)(alpha == UINT8_MAX ? level
                     : level >= alpha   ? UINT8_MAX
                                        : (level * UINT8_MAX + alpha / 2) / alpha);
}

#endif
