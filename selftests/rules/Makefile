# SPDX-License-Identifier: GPL-2.0

PACKAGES := kmod udev

RUNS := commands udev format
commands_TESTS := changing.py terminals.py hardware.py advice.py checks.py
commands_KERNELS := 6.12
commands_LONG_KERNELS := 6.1 newest debug
commands_GUEST := --timeout 900 --env PYTHONPATH=selftests/wire
udev_TESTS := udev.py
udev_KERNELS := 6.12
udev_GUEST := --timeout 900
format_TESTS := format.py
format_ON_HOST := yes
format_KERNELS := none

include ../rules.mk
include ../wire/wire.mk

.PHONY: under-test
programs: under-test
under-test:
	@flock $(TOP)/build $(MAKE) -s -C $(TOP)/tools
