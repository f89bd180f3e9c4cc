# Everything is written under $(BUILD). A folder with rules of its own keeps them in rules.mk.
# `make help` lists the targets.

VERSION := 1.2.0
BUILD ?= build
PREFIX ?= /usr/local
CFLAGS ?= -O2 -g

BUILD_PACKAGES := build-essential pkg-config python3 libcups2-dev libcupsimage2-dev cups-ppdc \
	zlib1g-dev libdeflate-dev libpng-dev libtiff-dev libjpeg-dev libexif-dev liblcms2-dev \
	libfreetype-dev libfontconfig-dev libpappl-dev libseccomp-dev libxxhash-dev libexpat1-dev hershey-fonts-data \
	libmupdf-dev libmujs-dev libgumbo-dev libopenjp2-7-dev libjbig2dec0-dev libharfbuzz-dev librsvg2-dev
TEST_PACKAGES := libcmocka-dev cups cups-client cups-filters cups-ipp-utils ghostscript \
	gnuplot-nox plotutils pstoedit hp2xx pngcheck libtiff-tools poppler-utils librsvg2-bin \
	netpbm parallel time fonts-dejavu-core man-db locales bash-completion dbus-daemon \
	fonts-urw-base35 fonts-droid-fallback qpdf mupdf-tools python3-ezdxf \
	iproute2 shared-mime-info python3-pytest chromium chromium-driver python3-selenium
CI_PACKAGES := git clang clang-format clang-tidy libclang-rt-dev cppcheck mypy flake8 shellcheck gcovr \
	gcc-aarch64-linux-gnu libc6-dev-arm64-cross gcc-arm-linux-gnueabihf libc6-dev-armhf-cross \
	debhelper fakeroot eslint node-css-tree tidy

WARNINGS := -Wall -Wextra -Wconversion -Wshadow -Wstrict-prototypes -Wmissing-prototypes \
	-Wformat=2 -Wvla -Wwrite-strings -Wundef
HARDENING ?= -U_FORTIFY_SOURCE -D_FORTIFY_SOURCE=2 -fstack-protector-strong \
	-fstack-clash-protection
PROJECT_CPPFLAGS := -I. -I$(BUILD)/generated -D_GNU_SOURCE -D_FILE_OFFSET_BITS=64 \
	-isystem /usr/include/freetype2 -DPLOTRIP_VERSION='"$(VERSION)"'
# Fused multiply-add would make the pixels depend on the processor. Packing a point's X and Y into
# one vector makes the load wait for the two stores before it, which slows every stage.
PROJECT_CFLAGS := -std=c11 -pthread -ffp-contract=off -fno-tree-slp-vectorize -fno-math-errno \
	-fPIC -fvisibility=hidden $(HARDENING)
# --as-needed leaves each program with only the libraries that it calls.
PROJECT_LDFLAGS := -pthread -pie -Wl,-z,relro,-z,now,--as-needed
# CUPS 2.5 has only pkg-config, and Debian 12 only cups-config. Debian 13 has both, but its
# pkg-config knows no folders. Each is asked when it is needed.
cups_setting = $(or $(shell pkg-config $(1) cups 2>/dev/null),$(shell cups-config $(2) 2>/dev/null))
CUPS_CPPFLAGS = $(eval CUPS_CPPFLAGS := $(filter -I%,$(call cups_setting,--cflags,--cflags)))$(CUPS_CPPFLAGS)
LIBRARY_NEEDS := -lfontconfig -lfreetype -ltiff -ljpeg -lpng -ldeflate -lexpat -lseccomp \
	-lexif -llcms2 -lxxhash -lz -lm
LIBRARIES = $(filter -L% -lcups%,$(call cups_setting,--libs,--libs)) $(LIBRARY_NEEDS)

# PAPPL is only for the Printer Application. `make deps` installs it after this file has been read.
ifndef WITH_PAPPL
WITH_PAPPL := $(if $(filter deps,$(MAKECMDGOALS)),yes,$(shell $(CC) $(CPPFLAGS) \
	$$(pkg-config --cflags cups 2>/dev/null) \
	-E -include pappl/pappl.h -x c /dev/null >/dev/null 2>&1 && echo yes || echo no))
endif
ifeq ($(filter yes no,$(WITH_PAPPL)),)
$(error WITH_PAPPL must be yes or no)
endif

# Likewise MuPDF is only for the program that reads PDF.
ifndef WITH_MUPDF
WITH_MUPDF := $(if $(filter deps,$(MAKECMDGOALS)),yes,$(shell pkg-config mupdf && echo yes))
endif

# And librsvg for the one that paints the effects of SVG.
ifndef WITH_RSVG
WITH_RSVG := $(if $(filter deps,$(MAKECMDGOALS)),yes,$(shell pkg-config librsvg-2.0 && echo yes))
endif

# Begins a command, and shows a word and a file in its place. V=1 shows the command, and -s neither.
ifeq ($(filter 1,$(V))$(findstring s,$(firstword -$(MAKEFLAGS))),)
brief = @echo '$(1) $(patsubst $(BUILD)/%,%,$(2))';
endif

COMPILE = $(call brief,CC,$<) $(CC) $(PROJECT_CPPFLAGS) $(CUPS_CPPFLAGS) $(CPPFLAGS) \
	$(PROJECT_CFLAGS) $(WARNINGS) $(CFLAGS) -MMD -MP
LINK = $(call brief,LINK,$@) $(CC) $(CFLAGS) $(PROJECT_LDFLAGS) $(LDFLAGS)
MAKE_ARCHIVE = $(call brief,AR,$@) rm -f $@ && $(AR) qcs $@ $^
GENERATE = $(call brief,GEN,$@)

APP := $(BUILD)/plotrip-printer-app
LEFT_OUT := $(if $(filter no,$(WITH_PAPPL)),filter/app/door/% filter/app/web/% \
	$(wildcard filter/app/*.c) filter/programs/$(notdir $(APP)).c)
PDF_READER := $(BUILD)/plotrip-pdf-reader
PDF_READER_SOURCES := $(wildcard filter/pdf_reader/*.c) filter/programs/$(notdir $(PDF_READER)).c
SVG_PAINTER := $(BUILD)/plotrip-svg-painter
SVG_PAINTER_SOURCES := $(wildcard filter/svg_painter/*.c) filter/programs/$(notdir $(SVG_PAINTER)).c
CHILD_SOURCES := $(PDF_READER_SOURCES) $(SVG_PAINTER_SOURCES)
CHILDREN := $(if $(filter yes,$(WITH_MUPDF)),$(PDF_READER)) $(if $(filter yes,$(WITH_RSVG)),$(SVG_PAINTER))
SOURCES := $(filter-out $(LEFT_OUT) $(CHILD_SOURCES), \
	$(sort $(shell find core raster filter -name '*.c')))
PROGRAM_SOURCES := $(filter filter/programs/%,$(SOURCES))
PROGRAMS := $(PROGRAM_SOURCES:filter/programs/%.c=$(BUILD)/%)
LIBRARY_OBJECTS := $(patsubst %.c,$(BUILD)/obj/%.o,$(filter-out filter/%,$(SOURCES)))
# The queue has no PAPPL in it, and so is in the archive, for its tests.
APP_SOURCES := $(filter-out filter/app/queue/%,$(filter filter/app/%,$(SOURCES)))
APP_OBJECTS := $(APP_SOURCES:%.c=$(BUILD)/obj/%.o)
ARCHIVE_OBJECTS := $(patsubst %.c,$(BUILD)/obj/%.o, \
	$(filter-out $(APP_SOURCES) $(PROGRAM_SOURCES),$(SOURCES)))
# The programs and the tests use more than plotrip.h offers, so they link all from this archive.
ARCHIVE := $(BUILD)/plotrip-all.a
# Files that a rules.mk makes under $(BUILD)/generated, before anything is compiled.
GENERATED :=

.PHONY: all deps clean help compile_commands.json
.DELETE_ON_ERROR:
.SECONDARY:

all: $(PROGRAMS) $(CHILDREN) ## build the programs and the PPDs; V=1 shows the commands
ifeq ($(WITH_PAPPL),no)
	@echo "$(notdir $(APP)) is left out, as it needs PAPPL (on Debian, libpappl-dev)."
endif
ifneq ($(WITH_MUPDF),yes)
$(info $(notdir $(PDF_READER)) is left out, as it needs MuPDF (on Debian, libmupdf-dev).)
endif
ifneq ($(WITH_RSVG),yes)
$(info $(notdir $(SVG_PAINTER)) is left out, as it needs librsvg (on Debian, librsvg2-dev).)
endif

include $(sort $(wildcard */rules.mk */*/rules.mk */*/*/rules.mk))

# The flags are here, so objects from before a change of them are made again.
$(BUILD)/obj/%.o: %.c Makefile | $(GENERATED)
	@mkdir -p $(@D)
	$(COMPILE) -c -o $@ $<

$(ARCHIVE): $(ARCHIVE_OBJECTS)
	$(MAKE_ARCHIVE)

$(PROGRAMS): $(BUILD)/%: $(BUILD)/obj/filter/programs/%.o $(ARCHIVE)
	$(LINK) -o $@ $(filter %.o,$^) $(ARCHIVE) $(LIBRARIES)

$(APP): $(APP_OBJECTS)
$(APP): private LIBRARIES += -lpappl

# From the commands of a dry run, so that each file has the flags that it is built with.
compile_commands.json: $(GENERATED) ## list how each C file is compiled, for editors
	$(GENERATE) $(MAKE) -nB V=1 \
		$(patsubst %.c,$(BUILD)/obj/%.o,$(SOURCES) $(CHILD_SOURCES) \
		$(shell find tests -name '*.c')) | \
		sed -n 's/[\\"]/\\&/g; s|.* -c -o .* \(.*\.c\)$$|"file": "\1", "command": "&"|p' | \
		sed 's|.*|{"directory": "$(CURDIR)", &}|; 1s/^/[/; $$!s/$$/,/; $$s/$$/]/' > $@

PACKAGES = $(BUILD_PACKAGES) $(TEST_PACKAGES) $(if $(CI),$(CI_PACKAGES))
AS_ROOT = $(if $(filter 0,$(shell id -u)),,sudo)

deps: ## install the Debian packages; with CI=true the linters too
	@if dpkg-query -W -f '$${db:Status-Status}\n' $(PACKAGES) 2>&1 | grep -qvx installed; then \
		$(AS_ROOT) apt-get update && $(AS_ROOT) env DEBIAN_FRONTEND=noninteractive \
			apt-get install -y --no-install-recommends $(PACKAGES); \
	fi

# `make -j deps demo` must not compile before the packages are there.
ifneq ($(filter deps,$(MAKECMDGOALS)),)
.NOTPARALLEL:
endif

clean: ## remove everything that was built
	rm -rf $(BUILD)

help: ## list these targets
	@sed -n 's/^\([a-z_.-]*\):.*## /\1\t/p' $(filter-out %.d,$(MAKEFILE_LIST)) | expand -t 23

-include $(shell find $(BUILD)/obj -name '*.d' 2>/dev/null)
