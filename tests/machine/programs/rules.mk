# The timing experiments, as a ROM for each family.
TIMING_ROMS := $(BUILD)/tests/machine/interrupt_timing_ST.img $(BUILD)/tests/machine/interrupt_timing_STE.img
$(BUILD)/tests/machine/test_interrupt_timing.run: $(TIMING_ROMS)

$(TIMING_ROMS): $(BUILD)/tests/machine/interrupt_timing_%.img: \
    tests/machine/programs/interrupt_timing.S tests/machine/programs/stopwatch.inc
	@mkdir -p $(@D)
	@echo "M68K $<"
	@$(ROM_TOOLS)gcc $(ROM_ASFLAGS) -D$* -c -o $@.o $<
	@$(ROM_TOOLS)objcopy -O binary --pad-to $(if $(filter STE,$*),0x40000,0x30000) $@.o $@
