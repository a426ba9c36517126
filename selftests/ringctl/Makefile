# SPDX-License-Identifier: GPL-2.0

PACKAGES := bash-completion groff-base kmod login mbpoll

RUNS := commands recipes offline
commands_TESTS := settings.py attach.py overtaken.py run.py frames.py errors.py hardware.py
commands_GUEST := --timeout 900
recipes_TESTS := recipes.py
recipes_GUEST := --icount --timeout 900
recipes_KERNELS := 6.12
offline_TESTS := offline.py
offline_ON_HOST := yes
offline_KERNELS := none

include ../rules.mk

programs: $(OUT)/overtake.so
$(OUT)/overtake.so: overtake.c
	@mkdir -p $(@D)
	$(CC) -D_GNU_SOURCE $(CFLAGS) -shared -fPIC -o $@ $<

.PHONY: under-test
programs: under-test
under-test:
	@flock $(TOP)/build $(MAKE) -s -C $(TOP)/tools
	@flock $(TOP)/build $(MAKE) -s -C $(TOP)/examples
