# Runs a benchmark's script. With UPDATE_DOCS=1 its output also renews docs/performance.md.
# Debian installs Selenium for its own Python.
RUN_BENCH = PYTHONPATH=tests/bench:. \
	$(if $(UPDATE_DOCS),python3 -B tests/bench/measure.py docs/performance.md $@) /usr/bin/python3 -B

.PHONY: bench
bench: ## run the benchmarks of docs/performance.md; GPCL6=program, OTHER=build, CORPUS=folder, UPDATE_DOCS=1
	@$(MAKE) -s -j1 bench-sheets bench-rtl bench-convert bench-batch bench-drawings bench-scans bench-pen bench-server

.PHONY: bench-compare
bench-compare: $(BUILD)/plotrip ## time a comparison of two revisions beside one conversion
	@PYTHONPATH=tests/bench python3 -B tests/bench/compare.py $(BUILD)
