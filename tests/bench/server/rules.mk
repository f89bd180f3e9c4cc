.PHONY: bench-server
bench-server: all ## time the Printer Application's preview and jobs against plotrip
	@$(RUN_BENCH) tests/bench/server/server.py $(BUILD)
