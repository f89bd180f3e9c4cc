# The fuzzer is one program, built by clang in a folder of its own; tests/fuzz/run drives it.

FUZZ_TARGETS ?= plot rtl pcl pjl dmpl svg cals tiff images library native rastertortl rastertopen \
	options pen-table profile pdf-records listen \
	$(if $(filter yes,$(WITH_PAPPL)),server-state server-requests)
# These are no helpers of other tests, so tests/rules.mk keeps them out of its archive.
FUZZ_OWN_SOURCES := $(addprefix tests/fuzz/,entry.c stand_ins.c server.c)
FUZZ_SOURCES := $(filter-out tests/fuzz/test_% $(FUZZ_OWN_SOURCES),$(wildcard tests/fuzz/*.c))

FUZZ_OBJECTS := $(BUILD)/obj/tests/fuzz/stand_ins.o
ifeq ($(WITH_PAPPL),yes)
FUZZ_OBJECTS += $(BUILD)/obj/tests/fuzz/server.o $(filter $(BUILD)/obj/filter/app/web/% \
	$(BUILD)/obj/filter/app/door/%,$(filter-out %/catalog.o %/devices.o %/listener.o,$(APP_OBJECTS)))
$(BUILD)/fuzzer $(BUILD)/tests/fuzz/test_findings: private LIBRARIES += -lpappl \
	-Wl,--wrap=make_secret
else
$(BUILD)/obj/tests/fuzz/%.o: PROJECT_CFLAGS += -DWITHOUT_SERVER
endif
$(BUILD)/tests/fuzz/test_findings: $(FUZZ_OBJECTS)

.PHONY: fuzz fuzzer
fuzz: fuzzer ## fuzz every parser; FUZZ_TARGETS, FUZZ_SECONDS and FUZZ_RUNS shorten it
	@FUZZ_SECONDS='$(FUZZ_SECONDS)' FUZZ_RUNS='$(FUZZ_RUNS)' FUZZ_CORPUS='$(FUZZ_CORPUS)' \
		tests/fuzz/run $(BUILD)/fuzz $(FUZZ_TARGETS)

fuzzer:
	@$(MAKE) BUILD=$(BUILD)/fuzz CC=clang HARDENING= \
		CFLAGS='$(ASAN_CFLAGS) -fsanitize=fuzzer-no-link' $(BUILD)/fuzz/fuzzer

# With widely randomised addresses, a PIE is now and then loaded where clang 14 puts its heap.
$(BUILD)/fuzzer: $(BUILD)/obj/tests/fuzz/entry.o $(FUZZ_SOURCES:%.c=$(BUILD)/obj/%.o) \
		$(FUZZ_OBJECTS) $(ARCHIVE) | $(PPD_STAMPS)
	$(filter-out -pie,$(LINK)) -no-pie -fsanitize=fuzzer -o $@ $^ $(LIBRARIES)
