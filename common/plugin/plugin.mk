# Each module of advicekp is built in, as MODULE(stem) in shim/python.c.
PYTHON_MODULES := $(sort $(wildcard common/python/advicekp/*.py))

$(call objects,common/plugin/shim/python.c): common/python/fork_server.py $(PYTHON_MODULES)
$(call objects,common/plugin/shim/python.c) $(BUILD)/tidy/common/plugin/shim/python.ok: \
    private PROJECT_FLAGS += '-DPYTHON_MODULES(MODULE)=$(foreach \
        stem,$(basename $(notdir $(PYTHON_MODULES))),MODULE($(stem)))'
