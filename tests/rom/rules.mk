# The 68000 programs that test the ROM: one for each C file but the shared check.c. They are position-independent.

ROM_TEST_NAMES := $(filter-out check,$(basename $(notdir $(wildcard tests/rom/programs/*.c))))
ROM_TEST_PROGRAMS := $(ROM_TEST_NAMES:%=$(BUILD)/tests/rom/run/%.prg)
ROM_TEST_SHARED := $(BUILD)/m68k/tests/rom/programs/start.S.o $(BUILD)/m68k/tests/rom/programs/check.c.o

$(BUILD)/m68k/tests/rom/%.o: ROM_CFLAGS += -mpcrel -Os

$(ROM_TEST_PROGRAMS): $(BUILD)/tests/rom/run/%.prg: tests/dos/programs/program.ld $(ROM_TEST_SHARED) \
        $(BUILD)/m68k/tests/rom/programs/%.c.o $(ROM_LIBRARY)
	@mkdir -p $(@D)
	@$(ROM_TOOLS)ld $(ROM_LDFLAGS) -T $< --oformat=binary -o $@ $(filter %.o,$^)

$(BUILD)/tests/rom/test_calls.run $(BUILD)/tests/rom/test_hard_disks.run $(BUILD)/tests/rom/test_start_up.run: \
    $(ROM_TEST_PROGRAMS)
