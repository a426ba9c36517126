# SPDX-License-Identifier: GPL-2.0

PROGRAMS := churn echo_in_capture
echo_in_capture_SOURCES := echo_in_capture.c pcap.c events.c report.c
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
captures_TESTS := captures.py echo_in_capture
captures_ON_HOST := yes
captures_GUEST := --timeout 900
captures_KERNELS := 6.12
churn_TESTS := churn
churn_GUEST := --cpus 2 --timeout 900
churn_KERNELS := debug

include ../rules.mk

vpath %.c $(TOP)/tools/watch $(TOP)/tools/text
$(OUT)/echo_in_capture: CPPFLAGS += -I$(TOP)/tools

.PHONY: under-test
programs: under-test
under-test:
	@flock $(TOP)/build $(MAKE) -s -C $(TOP)/tools
