# Each tests/**/test_*.c is a cmocka program. The other C files beside it, and those of
# tests/support/, are its helpers. Each tests/**/test_*.py is run by pytest, and finds the build
# folder in $BUILD_DIR. Tests run from the top of the checkout, side by side.

TEST_TREE := $(filter-out $(FUZZ_OWN_SOURCES), \
	$(sort $(shell find tests -name '*.c' -not -path 'tests/bench/*' -not -path 'tests/promises/*')))
TEST_SOURCES := $(foreach file,$(TEST_TREE),$(if $(filter test_%,$(notdir $(file))),$(file)))
TEST_PROGRAMS := $(TEST_SOURCES:%.c=$(BUILD)/%)
TEST_SCRIPTS := $(sort $(shell find tests -name 'test_*.py'))
TEST_HELPERS := $(BUILD)/libtests.a

$(BUILD)/obj/tests/%.o: WARNINGS := -Wall -Wextra
$(BUILD)/obj/tests/%.o: PROJECT_CPPFLAGS += -DBUILD_DIR='"$(BUILD)"'

$(TEST_HELPERS): $(patsubst %.c,$(BUILD)/obj/%.o,$(filter-out $(TEST_SOURCES),$(TEST_TREE)))
	$(MAKE_ARCHIVE)

$(TEST_PROGRAMS): $(BUILD)/%: $(BUILD)/obj/%.o $(TEST_HELPERS) $(ARCHIVE)
	@mkdir -p $(@D)
	$(LINK) -o $@ $(filter %.o,$^) $(filter %.a,$^) -lcmocka $(LIBRARIES) \
		$(WATCHED:%=-Wl,--wrap=%)

$(BUILD)/tests/raster/render/test_named_algorithms: private WATCHED := bresenham_jumps \
	double_step_jumps triple_step_jumps run_length_jumps double_step_run_length_jumps \
	bidirectional_jumps brdc_jumps period_jumps displacement_code run_length_circle hybrid_circle \
	run_length_ellipse double_step_ellipse

$(BUILD)/tests/filter/app/queue/test_queue: private WATCHED := write fsync rename

CHOSEN_STARTS = $(if $(ONLY),$(foreach start,$(ONLY),$(BUILD)/tests/$(start)% tests/$(start)%),%)
CHOSEN_TESTS = $(filter $(CHOSEN_STARTS),$(TEST_PROGRAMS) $(TEST_SCRIPTS))

.PHONY: check check-asan check-tsan coverage cross-check objects lint format
check: all $(TEST_HELPERS) $(CHOSEN_TESTS) ## run the tests; ONLY=core runs those whose path begins so
	@# An archive would let one of two functions with the same name stand in for the other.
	@! nm -g --defined-only $(ARCHIVE) $(APP_OBJECTS) $(TEST_HELPERS) | \
		awk '$$2 == "T" { print $$3 }' | sort | uniq -d | sed 's/$$/ is defined twice/' | grep .
	@BUILD_DIR=$(BUILD) tests/run $(CHOSEN_TESTS)

SANITIZED_CFLAGS := -O1 -g -fno-omit-frame-pointer -fno-sanitize-recover=all
ASAN_CFLAGS := $(SANITIZED_CFLAGS) -fsanitize=address,undefined,float-cast-overflow
check-asan fuzz: export LSAN_OPTIONS := \
	suppressions=$(CURDIR)/tests/library-leaks.supp:print_suppressions=0
THREADED_TESTS := raster/render/test_invariance raster/render/test_pipeline \
	raster/write/printer/test_cups_raster filter/cli/test_batch raster/api/test_side_by_side \
	filter/app/queue/test_queue

check-asan: ## run the tests under AddressSanitizer and UndefinedBehaviorSanitizer
	@$(MAKE) BUILD=$(BUILD)/asan HARDENING= CFLAGS='$(ASAN_CFLAGS)' check

# This sanitizer cannot place its memory when addresses are randomised as widely as they now are.
check-tsan: ## run the threaded tests under ThreadSanitizer
	@TSAN_OPTIONS=halt_on_error=1:suppressions=$(CURDIR)/tests/library-races.supp \
		$$(setarch -R true 2>/dev/null && echo setarch -R) \
		$(MAKE) BUILD=$(BUILD)/tsan HARDENING= \
		CFLAGS='$(SANITIZED_CFLAGS) -fsanitize=thread' ONLY='$(THREADED_TESTS)' check

coverage: ## run the tests, and require 90 % of the lines of each source folder
	@find $(BUILD)/coverage -name '*.gcda' -delete 2>/dev/null; true
	@# A test limits the size of files, and gcov's complaint would count as a second message.
	@GCOV_ERROR_FILE=/dev/null $(MAKE) BUILD=$(BUILD)/coverage \
		CFLAGS='-O1 -g --coverage -fprofile-update=atomic' check
	@for folder in core raster filter; do echo "== $$folder/"; \
		gcovr --root . --filter $$folder/ --fail-under-line 90 --print-summary \
			--output $(BUILD)/coverage/$$folder.txt $(BUILD)/coverage/obj || exit; done
	@echo "Each file's missed lines are in $(BUILD)/coverage/*.txt."

# Only compiled, as the libraries are this machine's; their headers serve for any.
CROSS_TARGETS := aarch64-linux-gnu arm-linux-gnueabihf
cross-check: ## compile the source for arm64 and armhf
	@for target in $(CROSS_TARGETS); do \
		$(MAKE) BUILD=$(BUILD)/$$target CC=$$target-gcc CFLAGS='-O1 -Werror' \
			CPPFLAGS='-idirafter /usr/include -idirafter /usr/include/$(shell $(CC) -dumpmachine)' \
			objects || exit; done

objects: $(SOURCES:%.c=$(BUILD)/obj/%.o)

lint: $(GENERATED) ## run the linters and type checks; FILES='a.c b.h' limits them
	@BUILD=$(BUILD) CC='$(CC)' FLAGS='$(subst ',,$(PROJECT_CPPFLAGS)) $(RSVG_CPPFLAGS) -std=c11' \
		WARNINGS='$(WARNINGS)' .ci/lint $(FILES)

format: ## lay out every C file with clang-format
	find core raster filter tests -name '*.[ch]' | xargs clang-format -i
