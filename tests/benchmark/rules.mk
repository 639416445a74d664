# `make bench` times the workloads here; TOS=file and TOS_STE=file use another ROM, and ONLY='a b' picks some.

WORKLOAD_SOURCES := $(sort $(wildcard tests/benchmark/*.S))
WORKLOAD_DISKS := $(WORKLOAD_SOURCES:%.S=$(BUILD)/%.msa)
# tests/demo checks the picture of this one.
TEST_FILES += $(BUILD)/tests/benchmark/overscan.msa

$(WORKLOAD_DISKS:.msa=.o): $(BUILD)/%.o: %.S tests/benchmark/workload.inc $(DEMO_INCLUDES)
	@mkdir -p $(@D)
	@echo "M68K $<"
	@$(DEMO_ASSEMBLE) -o $@ $<

$(WORKLOAD_DISKS): %.msa: %.o $(BOOT_DISK_PARTS)
	$(make_boot_disk)

.PHONY: bench
bench: $(BUILD)/lockstep $(WORKLOAD_DISKS)
	@python3 tests/benchmark/bench.py --build $(BUILD) $(if $(TOS),--tos '$(TOS)') \
	    $(if $(TOS_STE),--tos-ste '$(TOS_STE)') $(ONLY)
