# SPDX-License-Identifier: GPL-2.0

PACKAGES := mbpoll python3-serial

PROGRAMS := silences figures
silences_SOURCES := silences.c traffic.c
figures_SOURCES := figures.c traffic.c

TIMED := --icount --timeout 900 --env PYTHONPATH=selftests/ringctl:selftests/buses

RUNS := all busy
all_TESTS := hardware.py silences programs.py
all_GUEST := $(TIMED)
all_KERNELS := 6.12
all_LONG_KERNELS := 6.1 newest rt
busy_TESTS := 'silences -t a_busy_machine_joins_no_frames'
busy_GUEST := $(TIMED)
busy_KERNELS := 6.1 newest rt

include ../rules.mk
include wire.mk

.PHONY: under-test
programs: under-test
under-test:
	@flock $(TOP)/build $(MAKE) -s -C $(TOP)/tools
	@flock $(TOP)/build $(MAKE) -s -C $(TOP)/examples
