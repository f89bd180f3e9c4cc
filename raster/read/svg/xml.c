#include "raster/read/svg/xml.h"

#include <stdio.h>
#include <string.h>

#include "raster/read/joined.h"
#include "raster/read/svg/css.h"
#include "raster/read/svg/encoding.h"
#include "raster/read/svg/values.h"

/* Older releases of expat expand entities by recursion. Illustrator declares a few hundred. */
enum { NESTING_ENTITIES_MAX = 200, CHUNK_BYTES = 64 * 1024, CHUNK_BYTES_MAX = 1 << 28 };
#define POINTS_PER_NODE 2.0
/* Between 0.91, the last with 90 pixels to the inch, and 0.92. */
#define INKSCAPE_96_VERSION 0.915

#if XML_MAJOR_VERSION == 2 && XML_MINOR_VERSION < 9
#define XML_GetCurrentByteIndex64 XML_GetCurrentByteIndex
#define XML_GetCurrentLineNumber64 XML_GetCurrentLineNumber
#define XML_GetCurrentColumnNumber64 XML_GetCurrentColumnNumber
#endif

#define END_TAG "svg>"
#define SVG_NAMESPACE "http://www.w3.org/2000/svg|"
#define HTML_NAMESPACE "http://www.w3.org/1999/xhtml|"
#define INKSCAPE_NAMESPACE "http://www.inkscape.org/namespaces/inkscape|"

struct tree_reader {
    XML_Parser parser;
    struct svg_tree *tree;
    struct svg_log *log;
    struct failure *failure;
    int64_t start_offset;
    uint32_t open_node, depth;
    uint64_t skipped_depth; /* inside an element that is left out */
    uint32_t nesting_entity_count;
    bool is_in_characters; /* the last node takes more of them */
    bool has_ended;        /* the root has */
    bool has_inkscape_version;
    bool follows_illustrator; /* its comment has come since the last element began */
    struct buffer scratch;
};

/* Without its namespace; NULL if that is another. Many files name none. */
static const char *name_within(const char *name, const char *space)
{
    if (strncmp(name, space, strlen(space)) == 0)
        return name + strlen(space);
    return strchr(name, SVG_NAMESPACE_END) == NULL ? name : NULL;
}

static enum svg_name attribute_name(const char *name)
{
    const char *end = strrchr(name, SVG_NAMESPACE_END);
    if (end == NULL)
        return svg_name_of(name);
    const enum svg_name known = svg_name_of(end + 1);
    const char *space = known == SVG_HREF ? "http://www.w3.org/1999/xlink|"
                        : known == SVG_SPACE || known == SVG_LANG
                            ? "http://www.w3.org/XML/1998/namespace|"
                        : known == SVG_LABEL || known == SVG_GROUPMODE ? INKSCAPE_NAMESPACE
                                                                       : SVG_NAMESPACE;
    return name_within(name, space) != NULL ? known : SVG_UNKNOWN;
}

static int64_t offset_of(const struct tree_reader *self)
{
    const int64_t index = XML_GetCurrentByteIndex64(self->parser);
    return self->start_offset + (index > 0 ? index : 0);
}

static void stop_unless(const struct tree_reader *self, bool is_done)
{
    if (!is_done)
        XML_StopParser(self->parser, XML_FALSE);
}

static bool add_node(struct tree_reader *self, enum svg_tag tag)
{
    struct svg_tree *tree = self->tree;
    const struct svg_node node = {
        .offset = offset_of(self),
        .parent_distance = (uint32_t)tree->nodes.count - self->open_node,
        .size = 1,
        .first_attribute = (uint32_t)tree->attributes.count,
        .place = self->depth > 0 ? tree->nodes.items[self->open_node].child_count : 1,
        .tag = (uint8_t)tag};
    return limit_allows(&self->log->context->limits, LIMIT_MARKS, (double)tree->nodes.count,
                        self->failure) &&
           svg_spend(self->log, POINTS_PER_NODE, self->failure) &&
           array_push(tree->nodes, node, self->failure);
}

static bool add_attribute(struct tree_reader *self, enum svg_name name, const char *value)
{
    struct svg_tree *tree = self->tree;
    const size_t size = strlen(value);
    if (!svg_spend(self->log, (double)(size + 1) / SVG_BYTES_PER_POINT, self->failure))
        return false;
    if (name == SVG_STYLE) {
        self->scratch.count = 0;
        return buffer_append(&self->scratch, value, size + 1, self->failure) &&
               svg_add_declarations(tree, (char *)self->scratch.items, self->log, offset_of(self),
                                    self->failure);
    }
    if (name == SVG_ID &&
        !array_push(tree->ids, ((struct svg_key){svg_hash(value, size), self->open_node}),
                    self->failure))
        return false;
    return name == SVG_UNKNOWN ||
           svg_add_attribute(tree, name, SVG_RANK_ATTRIBUTE, value, size, self->failure);
}

/* The painter of regions may know it. */
static bool add_unknown_attribute(struct tree_reader *self, const char *name, const char *value)
{
    self->scratch.count = 0;
    return strchr(name, SVG_NAMESPACE_END) != NULL || strcmp(name, "requiredFeatures") == 0 ||
           (buffer_printf(&self->scratch, self->failure, "%s=%s", name, value) &&
            svg_add_attribute(self->tree, SVG_UNKNOWN, SVG_RANK_ATTRIBUTE,
                              (const char *)self->scratch.items, self->scratch.count,
                              self->failure));
}

static bool open_node(struct tree_reader *self, enum svg_tag tag, const char *name,
                      const XML_Char **attributes)
{
    struct svg_tree *tree = self->tree;
    const size_t first_byte = tree->text.count;
    /* An unknown element keeps its name, for the warning. */
    if (!add_node(self, tag) || (tag == TAG_UNKNOWN && !add_attribute(self, SVG_TYPE, name)))
        return false;
    self->open_node = (uint32_t)tree->nodes.count - 1;
    self->depth++;
    for (; *attributes != NULL; attributes += 2) {
        const enum svg_name known = attribute_name(attributes[0]);
        if (!add_attribute(self, known, attributes[1]) ||
            (known == SVG_UNKNOWN && !add_unknown_attribute(self, attributes[0], attributes[1])))
            return false;
    }
    struct svg_node *node = &tree->nodes.items[self->open_node];
    node->attribute_count = (uint32_t)tree->attributes.count - node->first_attribute;
    node->text_bytes = (uint32_t)(tree->text.count - first_byte);
    return true;
}

static void take_inkscape_version(struct tree_reader *self, const XML_Char **attributes)
{
    for (; *attributes != NULL; attributes += 2) {
        const char *text = attributes[1];
        double version;
        if (strcmp(attributes[0], INKSCAPE_NAMESPACE "version") != 0 ||
            !svg_take_number(&text, &version))
            continue;
        self->has_inkscape_version = true;
        self->tree->maker =
            version < INKSCAPE_96_VERSION ? SVG_MAKER_OLD_INKSCAPE : SVG_MAKER_OTHER;
    }
}

/* It stands before the root or just inside it. Inkscape keeps it when it saves the file again. */
static void take_comment(void *reader, const XML_Char *text)
{
    struct tree_reader *self = reader;
    text = svg_after_space(text);
    if (self->depth > 1 || self->tree->maker != SVG_MAKER_OTHER || self->has_inkscape_version ||
        !svg_take_start(&text, "generator: adobe illustrator"))
        return;
    self->tree->maker = SVG_MAKER_ILLUSTRATOR;
    self->follows_illustrator = true;
}

static bool is_in_foreign_object(const struct tree_reader *self)
{
    const struct svg_node *nodes = self->tree->nodes.items;
    return self->depth > 0 &&
           (nodes[self->open_node].tag == TAG_FOREIGN_OBJECT || nodes[self->open_node].is_html);
}

static bool open_foreign_node(struct tree_reader *self, const char *full_name,
                              const XML_Char **attributes)
{
    const char *name = strrchr(full_name, SVG_NAMESPACE_END) + 1;
    const bool is_html = name_within(full_name, HTML_NAMESPACE) == name;
    if (is_html && strcmp(name, "style") == 0)
        return open_node(self, TAG_STYLE, name, attributes);
    if (!open_node(self, TAG_UNKNOWN, name, attributes))
        return false;
    self->tree->nodes.items[self->open_node].is_html = is_html;
    return true;
}

/* CorelDRAW begins each layer with <metadata id="CorelCorpID_0Corel-Layer"/>, counting up. */
static void take_metadata(const struct tree_reader *self, const XML_Char **attributes)
{
    for (; *attributes != NULL; attributes += 2)
        if (strcmp(attributes[0], "id") == 0 && strstr(attributes[1], "Corel-Layer") != NULL)
            self->tree->nodes.items[self->open_node].is_layer = true;
}

static void start_element(void *reader, const XML_Char *full_name, const XML_Char **attributes)
{
    struct tree_reader *self = reader;
    const char *name = name_within(full_name, SVG_NAMESPACE);
    const enum svg_tag tag = name != NULL ? svg_tag_of(name) : TAG_UNKNOWN;
    self->is_in_characters = false;
    if (self->depth == 0)
        take_inkscape_version(self, attributes);
    else if (self->follows_illustrator && tag == TAG_SVG)
        self->tree->maker = SVG_MAKER_OTHER; /* the comment came with a file that was pasted in */
    self->follows_illustrator = false;
    if (self->depth > 0 && self->skipped_depth == 0)
        self->tree->nodes.items[self->open_node].child_count++;
    if (self->depth > 0 && self->skipped_depth == 0 && tag == TAG_METADATA)
        take_metadata(self, attributes);
    if (self->depth == 0 && tag != TAG_SVG) {
        stop_unless(self, fail(self->failure, "this seems to be XML, but not SVG, as its root is "
                                              "not <svg> in the namespace of SVG"));
    } else if (self->skipped_depth > 0 || (name == NULL && !is_in_foreign_object(self)) ||
               tag == TAG_METADATA) {
        self->skipped_depth++;
        stop_unless(self, svg_spend(self->log, POINTS_PER_NODE, self->failure));
    } else if (self->depth == SVG_DEPTH_MAX) {
        svg_warn(self->log, offset_of(self), "what is nested over %d deep is left out",
                 SVG_DEPTH_MAX);
        self->skipped_depth++;
    } else if (name == NULL) {
        stop_unless(self, open_foreign_node(self, full_name, attributes));
    } else {
        if (tag == TAG_SCRIPT || tag == TAG_SET ||
            (tag >= TAG_ANIMATE && tag <= TAG_ANIMATE_TRANSFORM))
            svg_warn(self->log, offset_of(self), SVG_ANIMATION_WARNING);
        stop_unless(self, open_node(self, tag, name, attributes));
    }
}

static void close_node(struct tree_reader *self)
{
    struct svg_node *node = &self->tree->nodes.items[self->open_node];
    node->size = (uint32_t)self->tree->nodes.count - self->open_node;
    self->open_node -= node->parent_distance;
    self->has_ended = --self->depth == 0;
}

static void end_element(void *reader, const XML_Char *name)
{
    struct tree_reader *self = reader;
    (void)name;
    self->is_in_characters = false;
    if (self->skipped_depth > 0)
        self->skipped_depth--;
    else if (self->failure->kind == FAILURE_NONE)
        close_node(self);
}

static bool keep_characters(struct tree_reader *self, const char *characters, size_t size)
{
    struct svg_tree *tree = self->tree;
    if (!self->is_in_characters &&
        !(add_node(self, TAG_CHARACTERS) && add_attribute(self, SVG_D, "")))
        return false;
    self->is_in_characters = true;
    tree->text.count--; /* its NUL */
    return buffer_append(&tree->text, characters, size, self->failure) &&
           array_push(tree->text, '\0', self->failure);
}

static void take_characters(void *reader, const XML_Char *characters, int size)
{
    struct tree_reader *self = reader;
    if (self->failure->kind != FAILURE_NONE || self->depth == 0)
        return;
    const uint8_t tag = self->tree->nodes.items[self->open_node].tag;
    const bool is_kept =
        self->skipped_depth == 0 && (tag == TAG_TEXT || svg_is_span(tag) || tag == TAG_STYLE ||
                                     tag == TAG_TITLE || is_in_foreign_object(self));
    stop_unless(self, svg_spend(self->log, size / SVG_BYTES_PER_POINT, self->failure) &&
                          (!is_kept || keep_characters(self, characters, (size_t)size)));
}

static void declare_entity(void *reader, const XML_Char *name, int is_parameter,
                           const XML_Char *value, int size, const XML_Char *base,
                           const XML_Char *address, const XML_Char *public_name,
                           const XML_Char *notation)
{
    struct tree_reader *self = reader;
    (void)name, (void)is_parameter, (void)base, (void)public_name, (void)notation;
    if (address != NULL)
        svg_warn(self->log, offset_of(self),
                 "the entity \"%.80s\" lies outside the file, and is not fetched", address);
    else if (memchr(value, '&', (size_t)size) != NULL &&
             ++self->nesting_entity_count > NESTING_ENTITIES_MAX)
        stop_unless(self, fail(self->failure,
                               "over %d XML entities are made of others; save it as plain SVG",
                               NESTING_ENTITIES_MAX));
}

static void skip_entity(void *reader, const XML_Char *name, int is_parameter)
{
    const struct tree_reader *self = reader;
    if (!is_parameter)
        svg_warn(self->log, offset_of(self), "the entity &%.40s; is not defined, and is left out",
                 name);
}

static void take_instruction(void *reader, const XML_Char *target, const XML_Char *data)
{
    const struct tree_reader *self = reader;
    if (strcmp(target, "xml-stylesheet") == 0)
        svg_warn(self->log, offset_of(self),
                 "a style sheet (%.80s) lies outside the file, and is not fetched; embed it", data);
}

/* No more is taken than up to what may be the root's end, as another file may follow that. */
static size_t bytes_to_end_tag(struct input *input)
{
    const size_t held = input_fill(input, CHUNK_BYTES),
                 size = held < CHUNK_BYTES ? held : CHUNK_BYTES;
    const uint8_t *tag = memmem(input->next, size, END_TAG, strlen(END_TAG));
    if (tag != NULL)
        return (size_t)(tag - input->next) + strlen(END_TAG);
    return size < CHUNK_BYTES ? CHUNK_BYTES : CHUNK_BYTES - strlen(END_TAG);
}

/* Expat reads an unfinished tag again with each chunk, so chunks grow while one lasts. */
static enum XML_Error parse(struct tree_reader *self, struct input *input)
{
    for (size_t chunk_bytes = CHUNK_BYTES;;) {
        const size_t wanted = chunk_bytes == CHUNK_BYTES ? bytes_to_end_tag(input) : chunk_bytes;
        const int64_t earlier_offset = offset_of(self);
        void *room = XML_GetBuffer(self->parser, (int)wanted);
        if (room == NULL)
            return XML_ERROR_NO_MEMORY;
        const size_t size = input_read(input, room, wanted);
        /* No handler charges for comments and the like. */
        if (!svg_spend(self->log, (double)size / (4 * SVG_BYTES_PER_POINT), self->failure))
            return XML_ERROR_ABORTED;
        if (XML_ParseBuffer(self->parser, (int)size, size < wanted) != XML_STATUS_OK)
            return XML_GetErrorCode(self->parser);
        if (size < wanted || (self->has_ended && joined_file_find(input)))
            return XML_ERROR_NONE;
        if (offset_of(self) != earlier_offset)
            chunk_bytes = CHUNK_BYTES;
        else if (chunk_bytes < CHUNK_BYTES_MAX)
            chunk_bytes *= 2;
    }
}

static bool explain(const struct tree_reader *self, enum XML_Error error, const struct input *input,
                    struct svg_damage *damage)
{
    if (input->failure->kind != FAILURE_NONE)
        failure_set(self->failure, input->failure->kind, "%s", input->failure->message);
    else if (error == XML_ERROR_NO_MEMORY)
        return fail_memory(self->failure);
    else if (error == XML_ERROR_AMPLIFICATION_LIMIT_BREACH)
        failure_set(self->failure, FAILURE_LIMIT,
                    "its XML entities make the file over 100 times as large; save it as plain SVG");
    const bool is_cut = error == XML_ERROR_NO_ELEMENTS || error == XML_ERROR_UNCLOSED_TOKEN;
    damage->offset = offset_of(self);
    if (input->is_damaged)
        snprintf(damage->what, sizeof damage->what, "the gzip data is damaged or cut short");
    else if (error != XML_ERROR_NONE)
        snprintf(damage->what, sizeof damage->what,
                 "the SVG is damaged at line %lu, column %lu: %s",
                 (unsigned long)XML_GetCurrentLineNumber64(self->parser),
                 (unsigned long)XML_GetCurrentColumnNumber64(self->parser) + 1,
                 self->has_ended ? "there is more after its end"
                 : is_cut        ? "it is cut short"
                                 : XML_ErrorString(error));
    return self->failure->kind == FAILURE_NONE;
}

/* XML allows none before its declaration, but templates leave some. */
static size_t leading_space_bytes(struct input *input)
{
    size_t count = 0;
    while (count < CHUNK_BYTES && svg_is_space((char)input_peek(input, count)))
        count++;
    return count;
}

bool svg_read_tree(struct input *input, struct svg_log *log, struct svg_tree *tree,
                   struct svg_damage *damage, struct failure *failure)
{
    input_read(input, NULL, leading_space_bytes(input));
    struct tree_reader self = {svg_create_parser(input), tree, log, failure,
                               .start_offset = input_offset(input)};
    if (self.parser == NULL)
        return fail_memory(failure);
    XML_SetUserData(self.parser, &self);
    XML_SetElementHandler(self.parser, start_element, end_element);
    XML_SetCharacterDataHandler(self.parser, take_characters);
    XML_SetCommentHandler(self.parser, take_comment);
    XML_SetEntityDeclHandler(self.parser, declare_entity);
    XML_SetSkippedEntityHandler(self.parser, skip_entity);
    XML_SetProcessingInstructionHandler(self.parser, take_instruction);
    const bool is_read = explain(&self, parse(&self, input), input, damage);
    while (self.depth > 0)
        close_node(&self);
    svg_index_sort(&tree->ids);
    XML_ParserFree(self.parser);
    buffer_free(&self.scratch);
    return is_read;
}

enum root { ROOT_UNSEEN, ROOT_SVG, ROOT_OTHER };

static void see_root(void *parser, const XML_Char *name, const XML_Char **attributes)
{
    (void)attributes;
    const char *end = strrchr(name, SVG_NAMESPACE_END);
    enum root *root = XML_GetUserData((XML_Parser)parser);
    *root = strcmp(end != NULL ? end + 1 : name, "svg") == 0 ? ROOT_SVG : ROOT_OTHER;
    XML_StopParser(parser, XML_FALSE);
}

bool svg_comes_next(struct input *input)
{
    const size_t space_bytes = leading_space_bytes(input);
    const bool is_tag = input_peek(input, space_bytes) == '<';
    if (!is_tag && !input_is_at(input, "\xff\xfe<") && !input_is_at(input, "\xfe\xff"))
        return false;
    const size_t size = input_fill(input, INPUT_WINDOW_BYTES) - space_bytes;
    enum root root = ROOT_UNSEEN;
    bool is_sound = false;
    XML_Parser parser = svg_create_parser(input);
    if (parser != NULL) {
        XML_SetUserData(parser, &root);
        XML_UseParserAsHandlerArg(parser);
        XML_SetStartElementHandler(parser, see_root);
        is_sound = XML_Parse(parser, (const char *)input->next + space_bytes, (int)size,
                             XML_FALSE) == XML_STATUS_OK;
        XML_ParserFree(parser);
    }
    if (root != ROOT_UNSEEN)
        return root == ROOT_SVG;
    /* The root lies beyond a long comment, or else the file is damaged before the root's end. */
    return (is_sound && size + space_bytes >= INPUT_WINDOW_BYTES - INPUT_PADDING_BYTES) ||
           memmem(input->next, size, "<svg", strlen("<svg")) != NULL;
}
