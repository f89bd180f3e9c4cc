.PHONY: golden
golden: all $(BUILD)/tests/golden/test_golden ## renew the golden images
	RENEW_GOLDEN=1 $(BUILD)/tests/golden/test_golden
	for file in tests/golden/*.png; do pngtopnm $$file | pnmtopng -quiet -compression 9 >$(BUILD)/golden.png && mv $(BUILD)/golden.png $$file; done
