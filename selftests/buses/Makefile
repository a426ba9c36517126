# SPDX-License-Identifier: GPL-2.0

PACKAGES := mbpoll python3-serial

RUNS := timed usb
timed_TESTS := own_echo.py packets.py
timed_GUEST := --icount --timeout 900 --env PYTHONPATH=selftests/ringctl
timed_KERNELS := 6.12
timed_LONG_KERNELS := 6.1
usb_TESTS := adapters.py
usb_GUEST := --timeout 900 --env PYTHONPATH=selftests/ringctl
usb_LONG_KERNELS := 6.12

include ../rules.mk

.PHONY: under-test
programs: under-test
under-test:
	@flock $(TOP)/build $(MAKE) -s -C $(TOP)/tools
