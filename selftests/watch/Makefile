# SPDX-License-Identifier: GPL-2.0

PROGRAMS := churn
PACKAGES := mbpoll python3-serial tshark

RUNS := live usb captures churn
# guards.py ends by locking the kernel down.
live_TESTS := showing.py guards.py
live_GUEST := --timeout 900 --env PYTHONPATH=selftests/ringctl:selftests/buses
live_KERNELS := 6.12
live_LONG_KERNELS := 6.1
usb_TESTS := replug.py
usb_GUEST := $(live_GUEST)
usb_LONG_KERNELS := 6.12
captures_TESTS := captures.py
captures_ON_HOST := yes
captures_GUEST := --timeout 900
captures_KERNELS := 6.12
churn_TESTS := churn
churn_GUEST := --cpus 2 --timeout 900
churn_KERNELS := debug

include ../rules.mk

.PHONY: under-test
programs: under-test
under-test:
	@flock $(TOP)/build $(MAKE) -s -C $(TOP)/tools
