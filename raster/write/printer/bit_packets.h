/* Packs a row of bits straight from the runs of its ink, as CUPS raster or as PackBits. */
#ifndef RASTER_WRITE_PRINTER_BIT_PACKETS_H
#define RASTER_WRITE_PRINTER_BIT_PACKETS_H

#include "core/runs/run_scan.h"
#include "raster/base/simd/simd.h"
#include "raster/base/words.h"

/* The two differ only in the sign of a control byte. */
enum packet_kind { PACKETS_CUPS, PACKETS_PACKBITS };

enum {
    BIT_PACKETS_SLACK_BYTES = 48,
    SHORT_RUN_BITS = 48, /* with a control byte it fits a word, wherever it starts */
    REPEATED_BYTES_MIN = 3
};

/* Of at least one byte. No branch depends on a usual count. */
static ALWAYS_INLINE uint8_t *put_repeated_byte(enum packet_kind kind, uint8_t byte, uint32_t count,
                                                uint8_t *out)
{
    typedef uint16_t packets __attribute__((vector_size(16), aligned(1), may_alias));
    const uint32_t sign = kind == PACKETS_CUPS ? 1 : UINT32_MAX;
    const uint16_t full = htole16((uint16_t)((uint8_t)(sign * (PACKET_UNITS_MAX - 1)) | byte << 8));
    const size_t full_bytes = (count - 1) / PACKET_UNITS_MAX * sizeof full;
    size_t at = 0;
    do {
        *(packets *)(out + at) = *(packets *)(out + at + sizeof(packets)) = (packets){0} + full;
    } while (__builtin_expect((at += 2 * sizeof(packets)) <= full_bytes, 0));
    out[full_bytes] = (uint8_t)(sign * ((count - 1) % PACKET_UNITS_MAX));
    return out + full_bytes + sizeof full;
}

static ALWAYS_INLINE uint8_t literal_control(enum packet_kind kind, uint32_t count)
{
    return (uint8_t)(kind == PACKETS_CUPS ? 1 - count : count - 1);
}

/* What has been packed. It always ends in a packet of literal bytes, which more may join. */
struct bit_packer {
    uint8_t *out;
    uint32_t done, literal_count; /* bytes of the row, and of that packet */
};

/* Begins a packet with the bytes of a short run. */
static ALWAYS_INLINE void put_lone_bits(enum packet_kind kind, uint8_t invert,
                                        struct bit_packer *packer, uint32_t left, uint32_t right)
{
    const uint64_t bits =
        (UINT64_MAX >> 8 >> left % 8) ^ (UINT64_MAX >> 8 >> (right - left / 8 * 8));
    packer->done = (right + 7) / 8;
    packer->literal_count = packer->done - left / 8;
    store_native(packer->out, htobe64(bits ^ invert * EACH_BYTE));
    *packer->out = literal_control(kind, packer->literal_count);
    packer->out += 1 + packer->literal_count;
}

/* Adds a short run to the packet. It may share the last byte, or leave a few blank. */
static ALWAYS_INLINE void put_near_bits(enum packet_kind kind, uint8_t invert,
                                        struct bit_packer *packer, uint32_t left, uint32_t right)
{
    const uint32_t added = (right + 7) / 8 - packer->done;
    const uint32_t gap = left / 8 + 1 - packer->done; /* from the last byte */
    uint8_t *const last = packer->out - 1;
    const uint64_t bits = (UINT64_MAX >> left % 8) ^ (UINT64_MAX >> (right - left / 8 * 8));
    const uint64_t shared = gap == 0 ? (uint64_t)(*last ^ invert) << 56 : 0;
    store_native(packer->out, invert * EACH_BYTE);
    store_native(last + gap, htobe64((bits | shared) ^ invert * EACH_BYTE));
    *(last - packer->literal_count) = literal_control(kind, packer->literal_count + added);
    *packer = (struct bit_packer){packer->out + added, packer->done + added,
                                  packer->literal_count + added};
    /* So that the next run can always join it, a packet that is nearly full hands on its last byte.
     */
    if (packer->literal_count > PACKET_UNITS_MAX - 2 * sizeof bits) {
        *(packer->out - 1 - packer->literal_count) =
            literal_control(kind, packer->literal_count - 1);
        packer->out[0] = packer->out[-1];
        packer->out++ [-1] = literal_control(kind, 1);
        packer->literal_count = 1;
    }
}

/*
 * Gives the end of the packets, and may write BIT_PACKETS_SLACK_BYTES past it. The row is filled up
 * to `size` bytes, which may be 0. Each byte is written with the bits of `invert` flipped.
 */
static ALWAYS_INLINE uint8_t *pack_bit_runs(enum packet_kind kind, uint8_t invert,
                                            const struct run_row *row, uint32_t size, uint8_t *out)
{
    struct bit_packer packer = {0};
    packer.out = out;
    for (const struct ink_run *run = row->runs, *end = run + row->run_count; run < end; run++) {
        const uint32_t left = (uint32_t)run->left, right = (uint32_t)run->right;
        const bool is_long = right - left > SHORT_RUN_BITS;
        const uint32_t head_end = is_long ? (left | 7) + 1 : right;
        if (__builtin_expect(left / 8 >= packer.done + REPEATED_BYTES_MIN, 1) || packer.done == 0) {
            if (__builtin_expect(left >= 8, 1))
                packer.out = put_repeated_byte(kind, invert, left / 8 - packer.done, packer.out);
            put_lone_bits(kind, invert, &packer, left, head_end);
        } else {
            put_near_bits(kind, invert, &packer, left, head_end);
        }
        if (__builtin_expect(is_long, 0)) {
            const uint32_t last = (right - 1) / 8;
            packer.out = put_repeated_byte(kind, (uint8_t)~invert, last - packer.done, packer.out);
            put_lone_bits(kind, invert, &packer, 8 * last, right);
        }
    }
    return packer.done < size ? put_repeated_byte(kind, invert, size - packer.done, packer.out)
                              : packer.out;
}

#endif
