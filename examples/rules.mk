# `make examples` builds the programs that the manual uses.

EXAMPLES := $(BUILD)/examples/border.tos

.PHONY: examples
examples: $(EXAMPLES)

$(EXAMPLES): $(BUILD)/%.tos: %.S
	@mkdir -p $(@D)
	@echo "M68K $<"
	@m68k-linux-gnu-gcc -m68000 -Wa,--register-prefix-optional -c -o $(@:.tos=.o) $<
	@m68k-linux-gnu-objcopy -O binary $(@:.tos=.o) $@

$(BUILD)/tests/monitor/test_walk_through.run $(BUILD)/tests/ui/test_monitor_views.run: $(EXAMPLES)
$(BUILD)/tests/monitor/test_walk_through.run: $(BUILD)/lockstep
