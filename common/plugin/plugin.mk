$(BUILD)/obj/common/plugin/shim/python.o: common/python/fork_server.py \
                                          $(wildcard common/python/advicekp/*.py)
