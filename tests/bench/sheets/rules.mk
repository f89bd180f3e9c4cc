$(BUILD)/bench-stages: $(BUILD)/obj/tests/bench/sheets/stages.o $(ARCHIVE)
	$(LINK) -o $@ $^ $(LIBRARIES)

PROBED := simd_select microtile_painters_for paint_short_spans paint_spans_within painter_list_runs
$(BUILD)/bench-probe: $(BUILD)/obj/tests/bench/sheets/probe.o $(ARCHIVE)
	$(LINK) -o $@ $^ $(LIBRARIES) $(PROBED:%=-Wl,--wrap=%)

.PHONY: bench-sheets
bench-sheets: all $(BUILD)/bench-stages $(BUILD)/bench-probe ## time large sheets against the peers; ONLY=table, UPDATE_DOCS=1, CORPUS=folder
	@GPCL6=$(GPCL6) PYTHONPATH=tests/bench python3 -B tests/bench/sheets/sheets.py $(BUILD) $(ONLY) \
		$(if $(UPDATE_DOCS),--update docs/performance.md) $(if $(CORPUS),--corpus $(CORPUS)) \
		$(if $(OTHER),--other $(OTHER))
