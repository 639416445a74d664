TEST_FILES += $(BUILD)/tests/blitter/timed_blits.bin

$(BUILD)/tests/blitter/timed_blits.bin: tests/blitter/timed_blits.S
	@mkdir -p $(@D)
	@m68k-linux-gnu-gcc -m68000 -Wa,--register-prefix-optional -c -o $@.o $<
	@m68k-linux-gnu-objcopy -O binary $@.o $@
