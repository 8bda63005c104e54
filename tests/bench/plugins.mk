BENCHMARKS += bench-plugins bench-library

.PHONY: bench-plugins bench-library

bench-plugins: all $(BUILD)/bench/one_bit.so ## measure plug-ins beside the same scheme built in
	@$(PYTHON) -B -u tests/bench/plugins.py $(BUILD)

bench-library: all ## measure the Python library against its targets
	@PYTHONPATH=common/python ADVICE_BIN=$(BUILD)/bin $(PYTHON) -B -u tests/bench/library.py

$(BUILD)/bench/one_bit.so: common/schemes/one_bit.c $(wildcard common/include/*.h)
	@mkdir -p $(@D)
	{ sed 's/"one-bit"/"one-bit-copy"/' $<; echo 'AKP_PLUGIN(&one_bit_scheme);'; } | \
	    $(COMPILE) $(LDFLAGS) -shared -fPIC -o $@ -x c - $(call libraries,gmp)
