# Boot sectors for the tests that run the whole program.

UI_TEST_PROGRAMS := $(patsubst %.S,$(BUILD)/%.bin,$(wildcard tests/ui/programs/*.S))

$(UI_TEST_PROGRAMS): $(BUILD)/%.bin: $(BUILD)/m68k/%.S.o
	@mkdir -p $(@D)
	@$(ROM_TOOLS)objcopy -O binary $< $@

$(addprefix $(BUILD)/tests/ui/,test_command_line.run test_events.run test_window.run): $(UI_TEST_PROGRAMS) $(BUILD)/lockstep
$(addprefix $(BUILD)/tests/host/,test_listing.run test_typist.run): $(UI_TEST_PROGRAMS)
$(BUILD)/tests/ui/%.run: export LSAN_OPTIONS := suppressions="$(CURDIR)/tests/ui/known_leaks.txt":print_suppressions=0
