# SPDX-License-Identifier: GPL-2.0

TIMED := --icount --timeout 900 --env PYTHONPATH=selftests/ringctl

RUNS := programs
programs_TESTS := hardware.py
programs_GUEST := $(TIMED)
programs_KERNELS := 6.12

include ../rules.mk
include wire.mk
