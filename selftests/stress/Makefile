# SPDX-License-Identifier: GPL-2.0

PROGRAMS := stress
stress_SOURCES := main.c round.c traffic.c control.c lifetime.c

# In seconds. `make stress` and `make kcsan` take DURATION=.
DURATION ?= 60
GUEST := --cpus 2 --timeout $(shell expr $(DURATION) + 600)

RUNS := debug stock kcsan
debug_TESTS := 'stress $(DURATION) $(SEED)' aftermath
debug_KERNELS := debug
debug_GUEST := $(GUEST)

# No checkers, but many more operations a second, and the older tty core.
stock_TESTS := 'stress 10 $(SEED)'
stock_KERNELS := 6.1
stock_GUEST := --cpus 2

# Any report on the console would fail the guest, so races.py reads the log instead.
# An emulated guest makes few accesses a second, so KCSAN watches more of them.
kcsan_TESTS := 'stress $(DURATION) $(SEED)' races.py
kcsan_KERNELS := kcsan
kcsan_GUEST := $(GUEST) --kernel-args 'loglevel=1 log_buf_len=64M kcsan.skip_watch=250'

include ../rules.mk
