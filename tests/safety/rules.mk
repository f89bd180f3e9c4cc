# Copies of the programs in which inject.c can make any one of these calls fail.
FAULTY_CALLS := malloc calloc realloc strdup vasprintf __vasprintf_chk write pwrite rename read \
	pthread_create main
FAULTY_PROGRAMS := $(PROGRAMS:$(BUILD)/%=$(BUILD)/faulty/%)

$(FAULTY_PROGRAMS): $(BUILD)/faulty/%: $(BUILD)/obj/filter/programs/%.o \
		$(BUILD)/obj/tests/safety/inject.o $(ARCHIVE)
	@mkdir -p $(@D)
	$(LINK) $(FAULTY_CALLS:%=-Wl,--wrap=%) -o $@ $(filter %.o,$^) $(ARCHIVE) $(LIBRARIES)

$(BUILD)/faulty/$(notdir $(APP)): $(APP_OBJECTS)
$(BUILD)/faulty/$(notdir $(APP)): private LIBRARIES += -lpappl

FAULTY_CHILDREN := $(patsubst $(BUILD)/%,$(BUILD)/faulty/%,$(PDF_READER) $(SVG_PAINTER))
$(FAULTY_CHILDREN): $(BUILD)/faulty/%: $(BUILD)/%
	@mkdir -p $(@D) && ln -sf ../$(<F) $@

check: $(FAULTY_PROGRAMS) $(FAULTY_CHILDREN)

.PHONY: bench-limits
bench-limits: all ## time the small files that ask for endless work; ONLY='png pdf' picks outputs
	@python3 -B tests/safety/endless.py $(BUILD) $(ONLY)
