# Under a sanitiser, each process ends with a search for leaks that takes longer than most of these tests. One
# search for a whole suite finds the same leaks; the plain build still gives each test a process and a time-out.
ifneq ($(findstring -fsanitize,$(CFLAGS)),)
MONITOR_SUITES := $(addprefix monitor/test_,commands switches symbols travel views walk_through) ui/test_monitor_views
$(MONITOR_SUITES:%=$(BUILD)/tests/%.run): private export CK_FORK := no
endif
