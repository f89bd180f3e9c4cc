# plotrip-svg-painter is the one program that links librsvg. Like the PDF reader, it runs confined,
# where a sanitizer can neither map its memory nor report.

SVG_PAINTER_OBJECTS := $(patsubst %.c,$(BUILD)/obj/%.o,$(SVG_PAINTER_SOURCES))
RSVG_CPPFLAGS = $(patsubst -I%,-isystem %,$(filter -I%,$(shell pkg-config --cflags librsvg-2.0)))

$(SVG_PAINTER) $(SVG_PAINTER_OBJECTS): override CFLAGS := $(filter-out -fsanitize% --coverage,$(CFLAGS))
$(SVG_PAINTER_OBJECTS): private PROJECT_CPPFLAGS += $(RSVG_CPPFLAGS)

$(SVG_PAINTER): $(SVG_PAINTER_OBJECTS)
	$(LINK) -o $@ $^ $(shell pkg-config --libs librsvg-2.0) -lm
