.PHONY: bench-convert
bench-convert: $(BUILD)/plotrip ## time a batch against the peers; CORPUS=folder, GPCL6=program
	@PYTHONPATH=tests/bench python3 -B tests/bench/convert/convert.py $< $(or $(CORPUS),samples)

.PHONY: bench-batch
bench-batch: $(BUILD)/plotrip ## time 1,000 small files, and --update; OTHER=build
	@$(RUN_BENCH) tests/bench/convert/batch.py $(BUILD) $(OTHER)

.PHONY: bench-drawings
bench-drawings: all ## time PDF and SVG against the peers; OTHER=build, DOCUMENTS=folder
	@$(RUN_BENCH) tests/bench/convert/drawings.py $(BUILD) '$(OTHER)' '$(DOCUMENTS)'

.PHONY: bench-scans
bench-scans: $(BUILD)/plotrip ## time large scans, and measure their memory; OTHER=build
	@$(RUN_BENCH) tests/bench/convert/scans.py $(BUILD) $(OTHER)
