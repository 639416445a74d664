# The picture viewer's cartridge. Its image is committed, as the ROM's are. It shares the demo's Spectrum 512 code.

VIEWER := roms/viewer/viewer.img
EMBEDDED += $(VIEWER)

$(BUILD)/$(VIEWER): roms/viewer/viewer.S $(DEMO_INCLUDES)
	@mkdir -p $(@D)
	@echo "M68K $<"
	@$(DEMO_ASSEMBLE) -o $(@:.img=.o) $<
	@$(DEMO_LINK) -Ttext=0xFA0000 -e 0xFA0000 -o $@ $(@:.img=.o)

roms:: $(BUILD)/$(VIEWER)
	@cmp -s $< $(VIEWER) || install -m 644 $< $(VIEWER)

check-roms:: $(BUILD)/$(VIEWER)
	@cmp -s $< $(VIEWER) || { echo "$(VIEWER) differs from its source: run 'make roms'" >&2; exit 1; }
