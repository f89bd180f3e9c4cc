# The fuzzer is one program, built by clang in a folder of its own; tests/fuzz/run drives it.

FUZZ_TARGETS ?= plot rtl pcl dmpl svg cals tiff images library native rastertortl rastertopen \
	options pen-table profile pdf-records listen
FUZZ_SOURCES := $(filter-out tests/fuzz/test_%,$(wildcard tests/fuzz/*.c))

.PHONY: fuzz fuzzer
fuzz: fuzzer ## fuzz every parser; FUZZ_TARGETS, FUZZ_SECONDS and FUZZ_RUNS shorten it
	@FUZZ_SECONDS='$(FUZZ_SECONDS)' FUZZ_RUNS='$(FUZZ_RUNS)' FUZZ_CORPUS='$(FUZZ_CORPUS)' \
		tests/fuzz/run $(BUILD)/fuzz $(FUZZ_TARGETS)

fuzzer:
	@$(MAKE) BUILD=$(BUILD)/fuzz CC=clang HARDENING= \
		CFLAGS='$(ASAN_CFLAGS) -fsanitize=fuzzer-no-link' $(BUILD)/fuzz/fuzzer

# With widely randomised addresses, a PIE is now and then loaded where clang 14 puts its heap.
$(BUILD)/fuzzer: $(FUZZ_SOURCES:%.c=$(BUILD)/obj/%.o) $(ARCHIVE) | $(PPD_STAMPS)
	$(filter-out -pie,$(LINK)) -no-pie -fsanitize=fuzzer -o $@ $^ $(LIBRARIES)
