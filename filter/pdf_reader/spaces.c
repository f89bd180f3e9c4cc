#include "filter/pdf_reader/spaces.h"

#include "filter/pdf_reader/jpeg2000.h"

enum { BASE_DEPTH_MAX = 8, TABLE_SIZE = 64, DIGEST_BYTES = 16 };

/* Its profile is read when it is first used. */
struct known_space {
    pdf_obj *array;
    bool is_read;
    struct profile *profile;
};

struct profile_key {
    uint8_t digest[DIGEST_BYTES];
    enum fz_colorspace_type type;
};

static void add_known(struct spaces *spaces, fz_colorspace *space, pdf_obj *array)
{
    struct known_space *known = fz_calloc(spaces->context, 1, sizeof *known);
    known->array = pdf_keep_obj(spaces->context, array);
    fz_hash_insert(spaces->context, spaces->known, &space, known);
}

void spaces_begin(struct spaces *spaces, fz_context *context)
{
    fz_disable_icc(context);
    *spaces = (struct spaces){
        context, fz_new_hash_table(context, TABLE_SIZE, sizeof(void *), -1, NULL),
        fz_new_hash_table(context, TABLE_SIZE, sizeof(struct profile_key), -1, NULL),
        .srgb = fz_new_colorspace(context, FZ_COLORSPACE_RGB, 0, 3, "sRGB")};
    add_known(spaces, fz_device_lab(context), NULL);
}

/* ---- Before a page is run ---- */

static bool is_family(fz_context *context, pdf_obj *array, pdf_obj *name)
{
    return pdf_name_eq(context, pdf_array_get(context, array, 0), name);
}

/* Before or after store_space() has renamed it. */
static bool is_lab(fz_context *context, pdf_obj *array)
{
    return is_family(context, array, PDF_NAME(Lab)) ||
           (is_family(context, array, PDF_NAME(ICCBased)) &&
            pdf_dict_gets(context, pdf_array_get(context, array, 1), "WhitePoint") != NULL);
}

static enum fz_colorspace_type profiled_type(fz_context *context, pdf_obj *array)
{
    if (is_family(context, array, PDF_NAME(ICCBased))) {
        const int count = pdf_dict_get_int(context, pdf_array_get(context, array, 1), PDF_NAME(N));
        return count == 1   ? FZ_COLORSPACE_GRAY
               : count == 3 ? FZ_COLORSPACE_RGB
               : count == 4 ? FZ_COLORSPACE_CMYK
                            : FZ_COLORSPACE_NONE;
    }
    return is_family(context, array, PDF_NAME(CalRGB))    ? FZ_COLORSPACE_RGB
           : is_family(context, array, PDF_NAME(CalGray)) ? FZ_COLORSPACE_GRAY
           : is_family(context, array, PDF_NAME(Lab))     ? FZ_COLORSPACE_LAB
                                                          : FZ_COLORSPACE_NONE;
}

/* It is never dropped, and so the store never lets it go. */
static void store_space(struct spaces *spaces, pdf_obj *array, enum fz_colorspace_type type)
{
    fz_context *context = spaces->context;
    /* MuPDF would not look in its store for Lab. */
    if (type == FZ_COLORSPACE_LAB)
        pdf_array_put(context, array, 0, PDF_NAME(ICCBased));
    fz_colorspace *space = pdf_find_item(context, fz_drop_colorspace_imp, array);
    const bool is_known = space != NULL && fz_hash_find(context, spaces->known, &space) != NULL;
    fz_drop_colorspace(context, space);
    if (is_known)
        return;
    if (space != NULL)
        pdf_remove_item(context, fz_drop_colorspace_imp, array);
    const int count = type == FZ_COLORSPACE_GRAY ? 1 : type == FZ_COLORSPACE_CMYK ? 4 : 3;
    space = fz_new_colorspace(context, type, 0, count, "profiled");
    spaces->has_profiles = true;
    add_known(spaces, space, array);
    pdf_store_item(context, array, space, 1);
}

static void prepare_space(struct spaces *spaces, pdf_obj *array)
{
    fz_context *context = spaces->context;
    for (int depth = 0; depth < BASE_DEPTH_MAX && pdf_is_array(context, array); depth++) {
        const bool is_tint = is_family(context, array, PDF_NAME(Separation)) ||
                             is_family(context, array, PDF_NAME(DeviceN));
        pdf_obj *base = pdf_array_get(context, array, is_tint ? 2 : 1);
        pdf_obj *alternate = pdf_dict_gets(context, base, "Alternate");
        const enum fz_colorspace_type type = profiled_type(context, array);
        /* A profile of Lab is left to its alternate. */
        if (is_lab(context, alternate))
            base = alternate;
        else if (type != FZ_COLORSPACE_NONE)
            store_space(spaces, array, type);
        array = base;
    }
}

void spaces_prepare(struct spaces *spaces, pdf_document *document, pdf_obj *object)
{
    fz_context *context = spaces->context;
    jpeg2000_name_space(context, document, object);
    prepare_space(spaces, object);
    prepare_space(spaces, pdf_dict_get(context, object, PDF_NAME(ColorSpace)));
    prepare_space(spaces, pdf_dict_getp(context, object, "Shading/ColorSpace"));
}

/* ---- While it runs ---- */

fz_colorspace *space_base(const fz_colorspace *space)
{
    return space->type == FZ_COLORSPACE_INDEXED      ? space->u.indexed.base
           : space->type == FZ_COLORSPACE_SEPARATION ? space->u.separation.base
                                                     : NULL;
}

void spaces_find_range(const struct spaces *spaces, fz_colorspace *space, float range[4])
{
    fz_context *context = spaces->context;
    const struct known_space *known = fz_hash_find(context, spaces->known, &space);
    pdf_obj *array = known != NULL ? known->array : NULL;
    pdf_obj *given = pdf_dict_gets(context, pdf_array_get(context, array, 1), "Range");
    for (int i = 0; i < 4; i++)
        range[i] = given != NULL   ? pdf_array_get_real(context, given, i)
                   : array != NULL ? (i % 2 == 0 ? -100.0F : 100.0F)
                                   : (i % 2 == 0 ? -128.0F : 127.0F);
}

static struct profile *read_profile(struct spaces *spaces, pdf_obj *array, fz_colorspace *space)
{
    fz_context *context = spaces->context;
    fz_buffer *bytes = profile_bytes_of(context, space->type == FZ_COLORSPACE_LAB ? NULL : array);
    struct profile_key key = {.type = space->type};
    fz_md5_buffer(context, bytes, key.digest);
    struct profile *profile = fz_hash_find(context, spaces->profiles, &key);
    if (profile == NULL && (profile = profile_open(context, bytes, space)) != NULL)
        fz_hash_insert(context, spaces->profiles, &key, profile);
    fz_drop_buffer(context, bytes);
    return profile;
}

static void read_known(struct spaces *spaces, struct known_space *known, fz_colorspace *space)
{
    known->is_read = true;
    fz_try (spaces->context)
        known->profile = read_profile(spaces, known->array, space);
    fz_catch (spaces->context)
        known->profile = NULL;
    if (known->profile == NULL)
        fz_warn(spaces->context, "cannot load a colour profile, so its colours may be wrong");
}

struct profile *spaces_find_profile(struct spaces *spaces, fz_colorspace *space)
{
    fz_context *context = spaces->context;
    if (space == NULL || spaces->mask_depth > 0)
        return NULL;
    while (space_base(space) != NULL)
        space = space_base(space);
    if ((space->flags & FZ_COLORSPACE_IS_DEVICE) != 0 && space->type != FZ_COLORSPACE_LAB) {
        const fz_default_colorspaces *defaults = spaces->defaults;
        space = defaults == NULL ? NULL
                : space->n == 1  ? defaults->gray
                : space->n == 3  ? defaults->rgb
                                 : defaults->cmyk;
        if (space == NULL || (space->flags & FZ_COLORSPACE_IS_DEVICE) != 0)
            return NULL;
    }
    struct known_space *known = fz_hash_find(context, spaces->known, &space);
    if (known != NULL && !known->is_read)
        read_known(spaces, known, space);
    return known != NULL ? known->profile : NULL;
}
