# The cartridge with the host-folder driver. Its image is committed, as the ROM's are.

EMBEDDED += roms/folder/folder_driver.img

$(BUILD)/m68k/roms/folder/driver.S.o: ROM_ASFLAGS += -Isrc

$(BUILD)/roms/folder_driver.img: $(BUILD)/m68k/roms/folder/driver.S.o
	@mkdir -p $(@D)
	@$(ROM_TOOLS)ld $(ROM_LDFLAGS) -Ttext=0xFA0000 -e 0xFA0000 --oformat=binary -o $@ $<

roms:: $(BUILD)/roms/folder_driver.img
	@cmp -s $< roms/folder/folder_driver.img || install -m 644 $< roms/folder/folder_driver.img

check-roms:: $(BUILD)/roms/folder_driver.img
	@cmp -s $< roms/folder/folder_driver.img || \
	    { echo "roms/folder/folder_driver.img differs from its source: run 'make roms'" >&2; exit 1; }
