# What is made from the option table is committed, so that it can be read without a build.
OPTION_LISTER := $(BUILD)/list-options

$(OPTION_LISTER): $(BUILD)/obj/docs/generate/list_options.o $(ARCHIVE)
	$(LINK) -o $@ $^ $(LIBRARIES)

check: $(OPTION_LISTER)

.PHONY: option-docs
option-docs: $(OPTION_LISTER) ## renew the manual's options, the man page and the completion
	python3 -B docs/generate/options.py $<
