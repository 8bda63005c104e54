# libFuzzer targets, one for each C file here. Each starts from seeds/NAME and NAME.dict, if they
# exist, and keeps its corpus and any input that fails under $(BUILD)/fuzz.

FUZZ_SECONDS ?= 60
FUZZERS ?= $(basename $(notdir $(wildcard tests/fuzz/*.c)))

.PHONY: fuzz

fuzz: ## fuzz the readers and the tape decoders, each for FUZZ_SECONDS
	@.ci/install-packages build fuzz
	@+$(MAKE) --no-print-directory $(FUZZERS:%=run-fuzzer-%) BUILD=$(BUILD)/fuzz CC=clang \
	    SANITIZE=address,undefined,fuzzer-no-link CFLAGS='-O1 -g'

$(BUILD)/fuzzers/%: $(BUILD)/obj/tests/fuzz/%.o \
                    $(call objects,$(addprefix server/game/,local.c referee.c)) \
                    $(call objects,$(call sources,server/formats)) $(LIBRARY)
	@mkdir -p $(@D)
	$(LINK) -fsanitize=fuzzer -o $@ $^ $(call libraries,$(COMMON_PACKAGES))

run-fuzzer-%: $(BUILD)/fuzzers/%
	@mkdir -p $(BUILD)/corpus/$*
	$< -max_total_time=$(FUZZ_SECONDS) -timeout=20 -max_len=1024 -verbosity=0 -print_funcs=0 \
	    -print_final_stats=1 -artifact_prefix=$(BUILD)/$*- \
	    $(addprefix -dict=,$(wildcard tests/fuzz/$*.dict)) \
	    $(BUILD)/corpus/$* $(wildcard tests/fuzz/seeds/$*)
