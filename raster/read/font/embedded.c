#include "raster/read/font/embedded.h"

#include <freetype/ftmm.h>
#include <freetype/ftmodapi.h>
#include <freetype/tttags.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "raster/read/font/opentype.h"

/* A glyph of CFF is a program, whose steps FreeType does not tell. So work goes by the clock. */
#define POINTS_PER_SECOND 5e5
#define AXIS_WEIGHT FT_MAKE_TAG('w', 'g', 'h', 't')

/* FreeType follows parts of parts to any depth, and checks each character map whole. */
enum { SPARE_READ_BYTES = 4 << 20, BYTES_PER_READ = 64, CHARACTER_MAPS_MAX = 32 };
enum { AXES_MAX = 16, FIXED_ONE = 0x10000, FIRST_SYMBOL_CODE = 0xf000 };

struct embedded_font {
    struct buffer tables;
    FT_StreamRec stream;
    size_t readable_bytes; /* in this call */
    FT_Face face;
    FT_Fixed axes[AXES_MAX];
    uint32_t axis_count; /* up to that of the weight; 0 if there is none */
};

struct embedded_fonts {
    struct FT_MemoryRec_ memory;
    size_t used_bytes;
    FT_Library freetype;
    ARRAY_OF(struct embedded_font *) list;
};

union block_head {
    size_t size;
    max_align_t alignment;
};

static bool has_room(const struct embedded_fonts *fonts, size_t size)
{
    return size <= ((size_t)EMBEDDED_MIB_MAX << 20) - fonts->used_bytes;
}

static void *resize_block(FT_Memory memory, long old_size, long size, void *block)
{
    (void)old_size;
    struct embedded_fonts *fonts = memory->user;
    union block_head *head = block != NULL ? (union block_head *)block - 1 : NULL;
    const size_t earlier_size = head != NULL ? head->size : 0;
    head = has_room(fonts, (size_t)size) ? realloc(head, sizeof *head + (size_t)size) : NULL;
    if (head == NULL)
        return NULL;
    fonts->used_bytes += (size_t)size - earlier_size;
    head->size = (size_t)size;
    return head + 1;
}

static void *make_block(FT_Memory memory, long size)
{
    return resize_block(memory, 0, size, NULL);
}

static void free_block(FT_Memory memory, void *block)
{
    union block_head *head = (union block_head *)block - 1;
    ((struct embedded_fonts *)memory->user)->used_bytes -= head->size;
    free(head);
}

static bool start(struct embedded_fonts **made, struct failure *failure)
{
    struct embedded_fonts *fonts = *made = allocate(1, sizeof *fonts, failure);
    if (fonts == NULL)
        return false;
    fonts->memory = (struct FT_MemoryRec_){fonts, make_block, free_block, resize_block};
    if (FT_New_Library(&fonts->memory, &fonts->freetype) != 0)
        return fail_memory(failure);
    FT_Add_Default_Modules(fonts->freetype);
    return true;
}

static double work_so_far(void)
{
    struct timespec now = {0};
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
    return POINTS_PER_SECOND * ((double)now.tv_sec + 1e-9 * (double)now.tv_nsec);
}

/* A count of 0 asks for a seek, to which 0 is the good answer. */
static unsigned long read_bytes(FT_Stream stream, unsigned long offset, unsigned char *bytes,
                                unsigned long count)
{
    struct embedded_font *font = stream->descriptor.pointer;
    if (count == 0 || offset >= stream->size)
        return count == 0 && offset > stream->size;
    count = count < stream->size - offset ? count : stream->size - offset;
    if (count + BYTES_PER_READ > font->readable_bytes)
        return 0;
    font->readable_bytes -= count + BYTES_PER_READ;
    memcpy(bytes, font->tables.items + offset, count);
    return count;
}

static void allow_reading(struct embedded_font *font)
{
    font->readable_bytes = SPARE_READ_BYTES + 2 * font->tables.count;
}

static bool has_signature(const struct buffer *file)
{
    static const char signatures[][5] = {"\0\1\0\0", "true", "OTTO", "wOFF", "wOF2"};
    for (size_t i = 0; file->count >= 4 && i < COUNT_OF(signatures); i++)
        if (memcmp(file->items, signatures[i], 4) == 0)
            return true;
    return false;
}

/* Asked for face -1, FreeType unpacks a file and reads no more than its directory. */
static bool unpack(struct embedded_fonts *fonts, const struct buffer *file, struct buffer *tables,
                   struct failure *failure)
{
    FT_Face face;
    if (!has_signature(file) ||
        FT_New_Memory_Face(fonts->freetype, file->items, (FT_Long)file->count, -1, &face) != 0)
        return true;
    const bool is_copied = !has_room(fonts, face->stream->size) ||
                           buffer_append(tables, face->stream->base, face->stream->size, failure);
    fonts->used_bytes += tables->count;
    FT_Done_Face(face);
    return is_copied;
}

/* FreeType passes over a table that it finds unsound, and takes the next of that name. */
static bool has_few_character_maps(const struct buffer *tables)
{
    for (size_t i = 0; i < opentype_word(tables, OPENTYPE_DIRECTORY_COUNT); i++) {
        const size_t entry = OPENTYPE_DIRECTORY_BYTES + i * OPENTYPE_ENTRY_BYTES;
        if (opentype_long(tables, entry) == TTAG_cmap &&
            opentype_word(tables, opentype_long(tables, entry + OPENTYPE_ENTRY_OFFSET) + 2) >
                CHARACTER_MAPS_MAX)
            return false;
    }
    return true;
}

static void find_weight_axis(FT_Library freetype, struct embedded_font *font)
{
    FT_MM_Var *variations;
    if (!FT_HAS_MULTIPLE_MASTERS(font->face) || FT_Get_MM_Var(font->face, &variations) != 0)
        return;
    for (uint32_t i = 0; i < variations->num_axis && i < AXES_MAX; i++) {
        font->axes[i] = variations->axis[i].def;
        font->axis_count = variations->axis[i].tag == AXIS_WEIGHT ? i + 1 : font->axis_count;
    }
    FT_Done_MM_Var(freetype, variations);
}

static bool open_face(FT_Library freetype, struct embedded_font *font)
{
    font->stream =
        (FT_StreamRec){.size = font->tables.count, .descriptor.pointer = font, .read = read_bytes};
    allow_reading(font);
    const FT_Open_Args arguments = {.flags = FT_OPEN_STREAM, .stream = &font->stream};
    if (!has_signature(&font->tables) || font->tables.items[0] == 'w' ||
        !has_few_character_maps(&font->tables) ||
        FT_Open_Face(freetype, &arguments, 0, &font->face) != 0)
        return false;
    if (font->face->charmap == NULL && font->face->num_charmaps > 0)
        FT_Set_Charmap(font->face, font->face->charmaps[font->face->num_charmaps - 1]);
    find_weight_axis(freetype, font);
    return FT_IS_SCALABLE(font->face) && font->face->units_per_EM > 0 &&
           font->face->charmap != NULL;
}

bool embedded_open(struct embedded_fonts **fonts, const struct buffer *file,
                   struct embedded_font **font, double *work, struct failure *failure)
{
    *font = NULL;
    if ((*fonts == NULL && !start(fonts, failure)) || !array_reserve((*fonts)->list, 1, failure))
        return false;
    struct embedded_font *made = allocate(1, sizeof *made, failure);
    if (made == NULL)
        return false;
    (*fonts)->list.items[(*fonts)->list.count++] = made;
    const double earlier_work = work_so_far();
    if (unpack(*fonts, file, &made->tables, failure) && open_face((*fonts)->freetype, made))
        *font = made;
    *work += work_so_far() - earlier_work;
    return failure->kind == FAILURE_NONE;
}

bool embedded_load_glyph(struct embedded_font *font, uint32_t index, int weight, double *work)
{
    const double earlier_work = work_so_far();
    allow_reading(font);
    if (font->axis_count > 0 && font->axes[font->axis_count - 1] != (FT_Fixed)weight * FIXED_ONE) {
        font->axes[font->axis_count - 1] = (FT_Fixed)weight * FIXED_ONE;
        FT_Set_Var_Design_Coordinates(font->face, font->axis_count, font->axes);
    }
    const bool is_loaded = FT_Load_Glyph(font->face, index, FT_LOAD_NO_SCALE) == 0 &&
                           font->face->glyph->format == FT_GLYPH_FORMAT_OUTLINE;
    *work += work_so_far() - earlier_work;
    return is_loaded;
}

FT_Face embedded_face(const struct embedded_font *font)
{
    return font->face;
}

uint32_t embedded_glyph_index(const struct embedded_font *font, uint32_t code_point)
{
    const uint32_t index = FT_Get_Char_Index(font->face, code_point);
    return index == 0 && code_point <= UINT8_MAX &&
                   font->face->charmap->encoding == FT_ENCODING_MS_SYMBOL
               ? FT_Get_Char_Index(font->face, FIRST_SYMBOL_CODE + code_point)
               : index;
}

void embedded_fonts_free(struct embedded_fonts *fonts)
{
    if (fonts == NULL)
        return;
    FT_Done_Library(fonts->freetype);
    for (size_t i = 0; i < fonts->list.count; i++) {
        buffer_free(&fonts->list.items[i]->tables);
        free(fonts->list.items[i]);
    }
    free((void *)fonts->list.items);
    free(fonts);
}
