BENCHMARKS += bench-audit
AUDIT_SEEDS ?= 3
# More options of audit.py for the flawed schemes, such as --scheme NAME or --seeds 1.
FLAWED_FLAGS ?=

.PHONY: bench-audit

bench-audit: all ## time the default audit, and count the flawed schemes that it finds
	@$(PYTHON) -B tests/bench/audit.py built-in --build $(BUILD) --seeds $(AUDIT_SEEDS)
	@$(PYTHON) -B tests/bench/audit.py flawed --build $(BUILD) $(FLAWED_FLAGS)
