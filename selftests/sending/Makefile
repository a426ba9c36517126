# SPDX-License-Identifier: GPL-2.0

PACKAGES := mbpoll picocom python3-serial

IMPORTS := --env PYTHONPATH=selftests/ringctl:selftests/buses:selftests/wire

RUNS := timed usb
timed_TESTS := opening.py turnaround.py delays.py closing.py
timed_GUEST := --icount --timeout 900 $(IMPORTS)
timed_KERNELS := 6.12
timed_LONG_KERNELS := 6.1 newest rt
usb_TESTS := adapters.py
usb_GUEST := --timeout 900 $(IMPORTS)
usb_KERNELS := 6.12
usb_LONG_KERNELS := 6.1 newest

include ../rules.mk
include ../wire/wire.mk

.PHONY: under-test
programs: under-test
under-test:
	@flock $(TOP)/build $(MAKE) -s -C $(TOP)/tools
