/* The library's options. Their names are promised to users: add rows, but never rename one. */
#include <stddef.h>

#include "raster/job/options.h"
#include "raster/pen/carousel.h"
#include "raster/write/printer/rtl/model.h"

static const struct choice colors[] = {
    {"mono", COLOR_MONO}, {"gray", COLOR_GRAY}, {"rgb", COLOR_RGB}, {NULL, 0}};

static const struct choice toggles[] = {
    {"auto", TOGGLE_AUTO}, {"on", TOGGLE_ON}, {"off", TOGGLE_OFF}, {NULL, 0}};

static const struct choice line_algorithms[] = {
    {"auto", LINE_AUTO},
    {"bresenham", LINE_BRESENHAM},
    {"double-step", LINE_DOUBLE_STEP},
    {"triple-step", LINE_TRIPLE_STEP},
    {"run-length", LINE_RUN_LENGTH},
    {"double-step-run-length", LINE_DOUBLE_STEP_RUN_LENGTH},
    {"bidirectional", LINE_BIDIRECTIONAL},
    {"brdc", LINE_BRDC},
    {"period", LINE_PERIOD},
    {NULL, 0},
};

static const struct choice curve_algorithms[] = {
    {"auto", CURVE_AUTO}, {"run-length", CURVE_RUN_LENGTH}, {"hybrid", CURVE_HYBRID}, {NULL, 0}};

static const struct choice dialects[] = {
    {"auto", DIALECT_AUTO},
    {"hpgl", DIALECT_HPGL},
    {"hpgl2", DIALECT_HPGL2},
    {"pcl5", DIALECT_PCL5},
    {NULL, 0},
};

static const struct choice palettes[] = {
    {"readable", PALETTE_READABLE}, {"pure", PALETTE_PURE}, {NULL, 0}};

static const struct choice repairs[] = {{"on", REPAIRS_ON}, {"off", REPAIRS_OFF}, {NULL, 0}};

static const struct choice rotations[] = {
    {"auto", ROTATE_AUTO}, {"0", ROTATE_0},     {"90", ROTATE_90},
    {"180", ROTATE_180},   {"270", ROTATE_270}, {NULL, 0},
};

static const struct choice orientations[] = {
    {"3", ROTATE_0},
    {"4", ROTATE_90},
    {"5", ROTATE_270},
    {"6", ROTATE_180},
    {"7", ROTATE_AUTO},
    {"0", ROTATE_AUTO},
    {"portrait", ROTATE_0},
    {"landscape", ROTATE_90},
    {"reverse-landscape", ROTATE_270},
    {"reverse-portrait", ROTATE_180},
    {"none", ROTATE_AUTO},
    {NULL, 0},
};

static const struct choice document_handlings[] = {
    {"separate-documents-collated-copies", TOGGLE_ON},
    {"separate-documents-uncollated-copies", TOGGLE_OFF},
    {"single-document", TOGGLE_ON},
    {"single-document-new-sheet", TOGGLE_ON},
    {NULL, 0},
};

static const struct choice page_sets[] = {
    {"all", PAGE_SET_ALL}, {"odd", PAGE_SET_ODD}, {"even", PAGE_SET_EVEN}, {NULL, 0}};

static const struct choice orders[] = {
    {"normal", ORDER_NORMAL}, {"reverse", ORDER_REVERSE}, {NULL, 0}};

static const struct choice sides[] = {
    {"one-sided", SIDES_ONE},
    {"two-sided-long-edge", SIDES_LONG_EDGE},
    {"two-sided-short-edge", SIDES_SHORT_EDGE},
    {NULL, 0},
};

static const struct choice cell_counts[] = {{"1", 1}, {"2", 2}, {"4", 4},   {"6", 6},
                                            {"8", 8}, {"9", 9}, {"16", 16}, {NULL, 0}};

static const struct choice cell_orders[] = {
    {"lrtb", 0},
    {"rltb", CELLS_FROM_RIGHT},
    {"lrbt", CELLS_FROM_BOTTOM},
    {"rlbt", CELLS_FROM_RIGHT | CELLS_FROM_BOTTOM},
    {"tblr", CELLS_BY_COLUMN},
    {"tbrl", CELLS_BY_COLUMN | CELLS_FROM_RIGHT},
    {"btlr", CELLS_BY_COLUMN | CELLS_FROM_BOTTOM},
    {"btrl", CELLS_BY_COLUMN | CELLS_FROM_RIGHT | CELLS_FROM_BOTTOM},
    {NULL, 0},
};

static const struct choice print_scalings[] = {
    {"auto", SCALING_AUTO}, {"auto-fit", SCALING_AUTO}, {"fit", SCALING_FIT},
    {"fill", SCALING_FILL}, {"none", SCALING_NONE},     {NULL, 0},
};

static bool is_carousel(const char *text)
{
    return carousel_parse(text, &(struct carousel){0});
}

static bool is_pen_map(const char *text)
{
    return pen_map_parse(text, (uint8_t[FILE_PENS_MAX + 1]){0});
}

static bool is_feed(const char *text)
{
    return feed_parse(text, &(double){0});
}

static bool is_printer(const char *text)
{
    return rtl_model_named(text) != NULL;
}

static bool is_background(const char *text)
{
    struct tone tone;
    return background_parse(text, &tone);
}

static const struct text_syntax backgrounds = {is_background,
                                               "a colour, as ivory or #202020, or none"};

static const struct text_syntax printers = {
    is_printer, "the name of a driver, such as designjet-750c, designjet-t790 or rtl-color-36"};

static const struct text_syntax carousels = {is_carousel,
                                             "pens, such as black,red/0.5mm,none,blue@10"},
                                pen_maps = {is_pen_map,
                                            "pens of the file and their stalls, as 1=3,2=1"},
                                feeds = {is_feed, "a length of up to 10m with its unit, or off"};

#define STANDARD .is_standard = true
#define KEEPS_OUTPUT .keeps_output = true
#define OPTION_STRUCTURE options
#define ROW OPTION_ROW

/* clang-format off */
static const struct option_row rows[] = {
    ROW("format", 0, OUTPUT, IN_CONVERT, NEEDS_NOTHING, FORMAT, write.format, "FORMAT", NULL,
        COMMON,
        .details = "The default follows the output's extension. Without one it is PNG, or PDF with "
                   "--pdfa, or RTL with --printer."),
    ROW("printer", 0, OUTPUT, IN_CONVERT | IN_INFO, NEEDS_NOTHING, TEXT, write.printer, "MODEL",
        "lay out for an RTL plotter, such as designjet-750c", .syntax = &printers),
    ROW("resolution", 'r', OUTPUT, IN_CONVERT, NEEDS(RESOLUTION), RESOLUTION, layout.dpi_x_y, "DPI",
        "dots per inch; default 300, or a scan's own", NOTED_IN(layout.is_dpi_given), COMMON,
        .details = "Give two as 600x300."),
    ROW("size", 0, OUTPUT, IN_CONVERT, NEEDS(FREE_DPI) | NEEDS(RESOLUTION),
        COUNT, layout.size_px, "PIXELS", "the longer side in pixels, in place of -r", .least = 1,
        .most = 10000000),
    ROW("color", 0, OUTPUT, IN_CONVERT | IN_FILTER, NEEDS(TONES) | NEEDS(COLOR),
        CHOICE, write.color, "mono|gray|rgb", "default rgb, or all that the format holds",
        .choices = colors, COMMON),
    ROW("gamma", 0, OUTPUT, IN_CONVERT | IN_FILTER, NEEDS(TONES),
        NUMBER, write.tone.gamma_thousandths, "N", "in thousandths; over 1000 lightens middle tones",
        .least = 1, .most = 10000, STANDARD),
    ROW("brightness", 0, OUTPUT, IN_CONVERT | IN_FILTER, NEEDS(TONES),
        NUMBER, write.tone.brightness_percent, "PERCENT", "over 100 lightens all but solid ink",
        .least = 1, .most = 10000, STANDARD),
    ROW("negative", 0, OUTPUT, IN_CONVERT | IN_FILTER, NEEDS(TONES),
        FLAG, write.tone.is_negative, NULL, "light lines on black, for film or a dark screen"),
    ROW("background", 0, OUTPUT, IN_CONVERT, NEEDS(TONES) | NEEDS(BACKGROUND),
        TEXT, write.background, "COLOR", "the paper's colour; none is transparent",
        .syntax = &backgrounds),
    ROW("antialias", 0, OUTPUT, IN_CONVERT, NEEDS(PIXELS) | NEEDS(GRAYS),
        CHOICE, write.antialias, "on|off", "smooth the edges; default on under 300 dpi",
        .choices = toggles),
    ROW("pdfa", 0, OUTPUT, IN_CONVERT, NEEDS(PDF), FLAG, write.pdfa, NULL,
        "write PDF/A-2b, for archives"),

    ROW("page", 0, LAYOUT, IN_ALL, NEEDS(LAYOUT), PAGE, layout.page, "PAPER",
        "the paper: auto, crop, A3, 600x900mm, ...", COMMON,
        .details = "Auto is the file's own sheet, and crop is the box round all ink."),
    ROW("fit", 0, LAYOUT, IN_ALL, NEEDS(LAYOUT), FLAG, layout.fit, NULL,
        "enlarge or shrink the drawing to fit the paper", COMMON),
    ROW("clip", 0, LAYOUT, IN_ALL, NEEDS(LAYOUT), FLAG, layout.clip, NULL,
        "keep true scale, and cut off what does not fit"),
    ROW("shrink", 0, LAYOUT, IN_ALL, NEEDS(PAPER), SWITCH, layout.shrink, "on|off",
        "off: fail if the drawing would be shrunk"),
    ROW("scale", 0, LAYOUT, IN_ALL, NEEDS(LAYOUT), SCALE, layout, "SCALE",
        "as 50% or 1:2; or X and Y, as 100.2%,99.8%", COMMON),
    ROW("width", 0, LAYOUT, IN_ALL, NEEDS(LAYOUT), LENGTH, layout.size_plu.x, "LENGTH",
        "scale the ink to this width", .least = 1, .most = 1000000),
    ROW("height", 0, LAYOUT, IN_ALL, NEEDS(LAYOUT), LENGTH, layout.size_plu.y, "LENGTH",
        "scale the ink to this height", .least = 1, .most = 1000000,
        .details = "With a width too, the drawing keeps its shape and exceeds neither."),
    ROW("rotate", 0, LAYOUT, IN_ALL, NEEDS(LAYOUT), CHOICE, layout.rotate, "ANGLE",
        "0, 90, 180 or 270 anticlockwise; default auto",
        .choices = rotations, NOTED_IN(layout.is_rotate_given)),
    ROW("mirror", 0, LAYOUT, IN_ALL, NEEDS(LAYOUT), FLAG, layout.mirror, NULL,
        "swap left and right, after any turn", STANDARD),
    ROW("margin", 0, LAYOUT, IN_ALL, NEEDS(LAYOUT), LENGTH, layout.margin_plu, "LENGTH",
        "blank border, as 10mm, 1cm or 0.5in", .most = 10000),
    ROW("window", 0, LAYOUT, IN_ALL, NEEDS(LAYOUT), WINDOW, layout.window, "X1,Y1,X2,Y2",
        "draw only this part, as 0,0,200,100mm",
        .details = "It may also be sheet, or all for all the ink."),
    ROW("pages", 0, LAYOUT, IN_ALL, NEEDS(LAYOUT), RANGES, layout.pages, "LIST",
        "only these pages of each file, as 1,3-5"),
    ROW("tile", 0, LAYOUT, IN_ALL, NEEDS(LAYOUT), TILE, layout.tile, "PAPER",
        "print at true scale over many sheets of this size", COMMON,
        .details = "Auto uses the paper that is already chosen."),
    ROW("overlap", 0, LAYOUT, IN_ALL, NEEDS(TILING), LENGTH, layout.overlap_plu, "LENGTH",
        "how much tiles overlap; default 10mm", .most = 10000),
    ROW("skip-empty", 0, LAYOUT, IN_ALL, NEEDS(TILING), FLAG, layout.skips_empty_tiles, NULL,
        "leave out the tiles that have no ink"),
    ROW("tile-map", 0, LAYOUT, IN_ALL, NEEDS(TILING) | NEEDS(TILES),
        FLAG, layout.has_tile_map, NULL, "begin with a map of the tiles and a test square"),
    ROW("roll", 0, LAYOUT, IN_ALL, NEEDS(LAYOUT), LENGTH, layout.roll_width_plu, "WIDTH",
        "lay out on a roll, as 36in", .least = 10, .most = 100000),
    ROW("nest", 0, LAYOUT, IN_ALL, NEEDS(LAYOUT), FLAG, layout.nest, NULL,
        "pack all plots onto the least paper"),
    ROW("gap", 0, LAYOUT, IN_ALL, NEEDS(NEIGHBORS), LENGTH, layout.gap_plu, "LENGTH",
        "space between nested plots, or a cutter's copies",
        .most = 10000, NOTED_IN(layout.is_gap_given),
        .details = "The default is 0 for plots and 5mm for copies."),
    ROW("marks", 0, LAYOUT, IN_ALL, NEEDS(CUTS), CHOICE, layout.marks, "on|off",
        "draw cut marks and tile labels", .choices = toggles,
        .details = "Auto draws them everywhere but on a cutter's roll."),
    ROW("stamp", 0, LAYOUT, IN_ALL, NEEDS(LAYOUT), TEXT, layout.stamp, "TEXT",
        "a caption; it may use {file} {page} {date} {scale}"),

    ROW("pens", 0, PENS, IN_COMMANDS, NEEDS(LINES) | NEEDS(TABLE_PEN),
        PEN_FILE, layout.pen_file, "FILE", "a pen table, with lines such as: 2 red 0.5mm"),
    ROW("pen", 0, PENS, IN_ALL, NEEDS(LINES) | NEEDS(NAMED_PEN) | NEEDS_EACH_CHOICE,
        PEN, layout.pen_changes, "N=SETTINGS", "as 2=red,0.5mm or red=50% or layer:Notes=off",
        COMMON,
        .details = "It may be repeated."),
    ROW("min-width", 0, PENS, IN_DRAWING, NEEDS(PENS) | NEEDS(LINES),
        LENGTH, layout.min_line_width_plu, "LENGTH", "draw no line thinner than this",
        .most = 1000,
        .details = "Filled shapes stay as they are."),
    ROW("all-black", 0, PENS, IN_ALL, NEEDS(LINES), FLAG, layout.all_black, NULL,
        "draw every pen but white in black"),

    ROW("plotter", 0, PLOTTER, IN_LISTEN | IN_SEND, NEEDS_NOTHING, PLOTTER, plotter.model, "MODEL",
        "a model such as 7475a, or a profile's file"),
    ROW("carousel", 0, PLOTTER, IN_DRAWING, NEEDS(STROKES), TEXT, plotter.carousel, "PENS",
        "the pens loaded, as black,red/0.5mm,none,blue", .syntax = &carousels,
        .explain = carousel_explain),
    ROW("pen-map", 0, PLOTTER, IN_DRAWING, NEEDS(STROKES) | NEEDS(LINES),
        TEXT, plotter.pen_map, "PEN=STALL", "the stall for each pen of the file, as 1=3,2=1",
        .syntax = &pen_maps),
    ROW("native", 0, PLOTTER, IN_SEND | IN_FILTER, NEEDS(NATIVE), FLAG, plotter.is_native, NULL,
        "send a file made for this plotter unchanged"),
    ROW("swap-pens", 0, PLOTTER, IN_DRAWING, NEEDS(STROKES) | NEEDS(PENS),
        FLAG, plotter.swaps_pens, NULL, "pause to load the pens that the carousel lacks"),
    ROW("show-travel", 0, PLOTTER, IN_CONVERT, NEEDS(PREVIEW), FLAG, plotter.shows_travel, NULL,
        "in a preview, draw the pen-up moves too"),
    ROW("optimize", 0, PLOTTER, IN_DRAWING, NEEDS(STROKES), SWITCH, plotter.optimize, "on|off",
        "order strokes for the least travel; default on"),
    ROW("speed", 0, PLOTTER, IN_DRAWING, NEEDS(STROKES), COUNT, plotter.speed, "CM/S",
        "the speed of the pen or blade", .least = 1, .most = 1000),
    ROW("force", 0, PLOTTER, IN_DRAWING, NEEDS(STROKES), COUNT, plotter.force, "N",
        "the force of the pen or blade, in the device's steps", .least = 1, .most = 1000),
    ROW("blade-offset", 0, PLOTTER, IN_DRAWING, NEEDS(STROKES),
        LENGTH, plotter.blade_offset_plu, "LENGTH", "how far a cutter's blade trails", .most = 10),
    ROW("overcut", 0, PLOTTER, IN_DRAWING, NEEDS(STROKES), LENGTH, plotter.overcut_plu, "LENGTH",
        "how far to cut past the end of a contour", .most = 100),
    ROW("repeat", 0, PLOTTER, IN_DRAWING, NEEDS(STROKES), COUNT, plotter.repeat, "N",
        "cut or draw each path so many times", .least = 1, .most = 100),
    ROW("weed", 0, PLOTTER, IN_DRAWING, NEEDS(LAYOUT) | NEEDS(STROKES),
        LENGTH, plotter.weed_plu, "MARGIN", "cut a box this far round each copy; 0 for none",
        .most = 1000),
    ROW("feed", 0, PLOTTER, IN_DRAWING, NEEDS(STROKES), TEXT, plotter.feed, "LENGTH|off",
        "feed the roll this far past the cut; default 10mm", .syntax = &feeds),

    ROW("dialect", 0, GENERAL, IN_ALL, NEEDS(HPGL), CHOICE, read.dialect, "NAME",
        "the language, if it is detected wrongly", .choices = dialects),
    ROW("encoding", 0, GENERAL, IN_ALL, NEEDS(HPGL) | NEEDS(LABELS),
        ENCODING, read.encoding, "NAME", "the labels' encoding, as SHIFT_JIS or CP1251"),
    ROW("p1p2", 0, GENERAL, IN_ALL, NEEDS(HPGL), CORNERS, read.p1_p2_plu, "X1,Y1,X2,Y2",
        "P1 and P2 in plotter units, for a file with no IP", NOTED_IN(read.has_p1_p2)),
    ROW("palette", 0, GENERAL, IN_ALL, NEEDS(CLASSIC_PENS), CHOICE, read.palette, "NAME",
        "classic HP-GL's pen colours: readable or pure", .choices = palettes),
    ROW("repair", 0, GENERAL, IN_ALL, NEEDS(HPGL), CHOICE, read.repairs, "on|off",
        "guess what a damaged file meant; default on", .choices = repairs),
    ROW("line-algorithm", 0, GENERAL, IN_CONVERT | IN_FILTER, NEEDS(PIXELS) | NEEDS(LINES),
        CHOICE, write.line_algorithm, "NAME", "the line kernel; all give the same pixels",
        .choices = line_algorithms, KEEPS_OUTPUT),
    ROW("curve-algorithm", 0, GENERAL, IN_CONVERT | IN_FILTER, NEEDS(PIXELS) | NEEDS(LINES),
        CHOICE, write.curve_algorithm, "NAME", "the kernel for circles and ellipses",
        .choices = curve_algorithms, KEEPS_OUTPUT),
    ROW("threads", 'j', GENERAL, IN_COMMANDS, NEEDS_NOTHING, COUNT, thread_count, "N",
        "how many threads; default one for each core", .least = 1, .most = 1024, KEEPS_OUTPUT),

    ROW("copies", 0, LP, IN_ALL, NEEDS(LAYOUT), COUNT, layout.copies, "N",
        "how many copies of each page", .least = 1, .most = 1000000000, STANDARD, COMMON),
    ROW("collate", 0, LP, IN_ALL, NEEDS(COPIES), FLAG, layout.collate, NULL,
        "make copies as whole sets", NOTED_IN(layout.is_collate_given), STANDARD),
    ROW("multiple-document-handling", 0, LP, IN_FILTER, NEEDS(LAYOUT),
        CHOICE, layout.document_collation, "KEYWORD", "IPP's way to ask for collation",
        .choices = document_handlings, STANDARD,
        .details = "All values but the second collate."),
    ROW("page-ranges", 0, LP, IN_ALL, NEEDS(LAYOUT), RANGES, layout.page_ranges, "LIST",
        "only these pages of the output", STANDARD,
        .details = "They are counted after tiling and nesting."),
    ROW("page-set", 0, LP, IN_ALL, NEEDS(LAYOUT), CHOICE, layout.page_set, "all|odd|even",
        "only the odd or even pages of the output", .choices = page_sets, STANDARD),
    ROW("outputorder", 0, LP, IN_ALL, NEEDS(LAYOUT),
        CHOICE, layout.output_order, "normal|reverse", "the order of the pages",
        .choices = orders, STANDARD),
    ROW("sides", 0, LP, IN_FILTER, NEEDS(LAYOUT), CHOICE, layout.sides, "KEYWORD",
        "print on both sides", .choices = sides, STANDARD,
        .details = "Copies are then collated, and an odd set gets a blank back."),
    ROW("orientation-requested", 0, LP, IN_ALL, NEEDS(FREE_TURN),
        CHOICE, layout.orientation, "3|4|5|6", "turn by 0, 90, 270 or 180 degrees",
        .choices = orientations, STANDARD,
        .details = "Dialogs send it with every job, so it is ignored if the drawing would "
                   "have to shrink."),
    ROW("landscape", 0, LP, IN_ALL, NEEDS(FREE_TURN), FLAG, layout.landscape, NULL,
        "turn by 90 degrees", STANDARD),
    ROW("number-up", 0, LP, IN_ALL, NEEDS(LAYOUT), CHOICE, layout.number_up, "N",
        "how many plots on each page", .choices = cell_counts, STANDARD),
    ROW("number-up-layout", 0, LP, IN_ALL, NEEDS(CELLS),
        CHOICE, layout.number_up_layout, "ORDER", "the order of the plots on a page",
        .choices = cell_orders, STANDARD),
    ROW("scaling", 0, LP, IN_ALL, NEEDS(LAYOUT), NUMBER, layout.page_percent, "PERCENT",
        "percent of the size that fits the paper", .least = 1, .most = 10000, STANDARD,
        .details = "Over 100 the plot is tiled."),
    ROW("natural-scaling", 0, LP, IN_ALL, NEEDS(LAYOUT),
        NUMBER, layout.natural_percent, "PERCENT", "percent of true size",
        .least = 0.01, .most = 100000, STANDARD),
    ROW("print-scaling", 0, LP, IN_ALL, NEEDS(PAPER) | NEEDS(FREE_SIZE),
        CHOICE, layout.print_scaling, "KEYWORD", "IPP's way to ask for a size",
        .choices = print_scalings, STANDARD,
        .details = "The first two only shrink, fill covers the paper, and none clips."),
    ROW("fitplot", 0, LP, IN_ALL, NEEDS(LAYOUT), FLAG, layout.fit_plot, NULL,
        "the same as fit", STANDARD),
    ROW("fit-to-page", 0, LP, IN_ALL, NEEDS(LAYOUT), FLAG, layout.fit_to_page, NULL,
        "the same as fit", STANDARD),
    ROW("blackplot", 0, LP, IN_DRAWING, NEEDS(LINES), FLAG, layout.black_plot, NULL,
        "the same as all-black"),
    ROW("penwidth", 0, LP, IN_DRAWING, NEEDS(PENS) | NEEDS(LINES) | NEEDS(DEFAULT_WIDTH),
        NUMBER, read.pen_width_um, "MICROMETRES", "the width of pens that the file gives no width",
        .most = 1000000, NOTED_IN(read.has_pen_width),
        .details = "The default is 350, and 0 is the thinnest line."),
};
/* clang-format on */

_Static_assert(COUNT_OF(rows) <= GIVEN_OPTIONS_MAX, "every option can be given at once");

const struct option_table library_options = {rows, COUNT_OF(rows)};

struct options options_default(void)
{
    return (struct options){
        .layout = {.dpi_x_y = {300, 300},
                   .scale = 1,
                   .stretch = {1, 1},
                   .shrink = true,
                   .margin_plu = LENGTH_UNSET,
                   .overlap_plu = 10 * PLU_PER_MM,
                   .roll_width_plu = LENGTH_UNSET,
                   .copies = 1,
                   .number_up = 1,
                   .natural_percent = 100},
        .plotter = {.optimize = true,
                    .blade_offset_plu = LENGTH_UNSET,
                    .overcut_plu = LENGTH_UNSET},
        .write = {.color = COLOR_RGB},
    };
}
