# plotrip-pdf-reader is the one program that links MuPDF, which is under the AGPL. It shares no
# object with the others. It runs confined, where a sanitizer can neither map its memory nor report.

PDF_READER_OBJECTS := $(patsubst %.c,$(BUILD)/obj/%.o,$(PDF_READER_SOURCES))
MUPDF_LIBRARIES ?= $(shell pkg-config --libs --static mupdf) -lharfbuzz

$(PDF_READER) $(PDF_READER_OBJECTS): override CFLAGS := $(filter-out -fsanitize% --coverage,$(CFLAGS))

$(PDF_READER): $(PDF_READER_OBJECTS)
	$(LINK) -o $@ $^ $(MUPDF_LIBRARIES) -llcms2 -lm
