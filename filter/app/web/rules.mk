# The pages are compiled in as text, in a table of their names.

WEB_FILES := $(sort $(wildcard filter/app/web/pages/*.html filter/app/web/pages/*.css \
	filter/app/web/pages/*.js))
GENERATED += $(BUILD)/generated/web/files.inc

$(BUILD)/generated/web/files.inc: $(WEB_FILES) filter/app/web/rules.mk
	@mkdir -p $(@D)
	$(GENERATE) for file in $(WEB_FILES); do echo "{\"$${file##*/}\","; \
		sed 's/[\\"?]/\\&/g; s/.*/"&\\n"/' $$file; echo '},'; done > $@
