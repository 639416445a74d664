# The demo disk. Its image is committed, so only `make roms` and `make check-roms` need Python and the cross tools.

DEMO_DISK := demo/demo_disk.msa
EMBEDDED += $(DEMO_DISK)

DEMO_BUILD := $(BUILD)/demo
DEMO_INCLUDES := $(wildcard demo/include/*.inc)
DEMO_ASSEMBLE := m68k-linux-gnu-gcc -m68000 -Wa,--register-prefix-optional -Idemo -c
DEMO_LINK := m68k-linux-gnu-ld -z noexecstack --no-warn-rwx-segments --oformat binary
DEMO_OBJECTS := $(patsubst demo/%.S,$(DEMO_BUILD)/%.o,$(filter-out demo/boot.S,$(sort $(wildcard demo/*.S))))

$(DEMO_BUILD)/picture.spu: $(wildcard demo/picture/*)
	@mkdir -p $(@D)
	@echo "DRAW $@"
	@$(CC) $(LANGUAGE) $(WARNINGS) -O2 -ffp-contract=off -o $(@D)/draw_picture $(filter %.c,$^) -lm
	@$(@D)/draw_picture > $@

$(DEMO_BUILD)/art.done: $(wildcard demo/art/*.py) $(DEMO_BUILD)/picture.spu
	@echo "DRAW demo/art"
	@PYTHONPATH=demo python3 -B -m art $(@D)
	@touch $@

$(DEMO_OBJECTS): $(DEMO_BUILD)/art.done demo/demo.inc
$(DEMO_OBJECTS) $(DEMO_BUILD)/boot.o: $(DEMO_BUILD)/%.o: demo/%.S $(DEMO_INCLUDES)
	@mkdir -p $(@D)
	@echo "M68K $<"
	@$(DEMO_ASSEMBLE) -I$(@D) -Wa,-I$(@D) -o $@ $<

# Links the objects among a rule's prerequisites behind the boot sector, and puts them on a disk.
BOOT_DISK_PARTS := $(DEMO_BUILD)/boot.o demo/disk.ld demo/make_disk.py
define make_boot_disk
@$(DEMO_LINK) -T demo/disk.ld -o $(@:.msa=.bin) $(filter %.o,$^)
@python3 demo/make_disk.py $(@:.msa=.bin) $@
endef

$(BUILD)/$(DEMO_DISK): $(BOOT_DISK_PARTS) $(DEMO_OBJECTS)
	$(make_boot_disk)

.PHONY: roms check-roms
roms:: $(BUILD)/$(DEMO_DISK)
	@cmp -s $< $(DEMO_DISK) || cp $< $(DEMO_DISK)

check-roms:: $(BUILD)/$(DEMO_DISK)
	@cmp -s $< $(DEMO_DISK) || { echo "$(DEMO_DISK) differs from its source: run 'make roms'" >&2; exit 1; }
