# SPDX-License-Identifier: GPL-2.0

PACKAGES := bash-completion groff-base kmod login mbpoll picocom

RUNS := commands holding recipes offline
commands_TESTS := settings.py attach.py overtaken.py run.py frames.py errors.py hardware.py
commands_KERNELS := 6.12
commands_LONG_KERNELS := 6.1
commands_GUEST := --timeout 900
holding_TESTS := holding.py
holding_KERNELS := 6.12
recipes_TESTS := recipes.py
recipes_GUEST := --icount --timeout 900
recipes_KERNELS := 6.12
offline_TESTS := offline.py conf.py
offline_ON_HOST := yes
offline_KERNELS := none

include ../rules.mk
include ../wire/wire.mk

programs: $(OUT)/overtake.so $(OUT)/old_module.so
$(OUT)/%.so: %.c
	@mkdir -p $(@D)
	$(CC) -D_GNU_SOURCE -I$(TOP)/include/uapi $(CFLAGS) -shared -fPIC -o $@ $<

CONF_READER := $(addprefix $(TOP)/tools/,holder/assignments.c holder/conf.c holder/stty.c \
	options.c port/settings.c text/*.c)
programs: $(OUT)/print_conf
$(OUT)/print_conf: print_conf.c $(wildcard $(CONF_READER) $(TOP)/tools/*.h $(TOP)/tools/*/*.h)
	@mkdir -p $(@D)
	$(CC) -D_GNU_SOURCE -I$(TOP)/tools -I$(TOP)/include/uapi -ffunction-sections \
		-Wl,--gc-sections -o $@ $(filter %.c,$^)

.PHONY: under-test
programs: under-test
under-test:
	@flock $(TOP)/build $(MAKE) -s -C $(TOP)/tools
	@flock $(TOP)/build $(MAKE) -s -C $(TOP)/examples
