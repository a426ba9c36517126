# SPDX-License-Identifier: GPL-2.0

PROGRAMS := stress shrinking
stress_SOURCES := main.c round.c traffic.c control.c rules.c lifetime.c

# In seconds. `make stress` and `make kcsan` take DURATION=.
DURATION ?= 60
GUEST := --cpus 2 --timeout $(shell expr $(DURATION) + 600)

RUNS := debug stock newest shrinking shrinking-racing kcsan
debug_TESTS := 'stress $(DURATION) $(SEED)' aftermath
debug_KERNELS := debug
debug_GUEST := $(GUEST)

# No checkers, but many more operations a second, and the older tty core.
stock_TESTS := 'stress 10 $(SEED)'
stock_KERNELS := 6.1
stock_GUEST := --cpus 2

newest_TESTS := 'stress 0 $(SEED)'
newest_KERNELS := newest
newest_GUEST := --cpus 2

# The wait for rings to shrink costs little by the instruction clock, but races need two CPUs.
shrinking_TESTS := 'shrinking 200000'
shrinking_KERNELS := debug
shrinking_GUEST := --icount
shrinking-racing_TESTS := 'shrinking 0' aftermath
shrinking-racing_LONG_KERNELS := debug
shrinking-racing_GUEST := --cpus 2

# Any report on the console would fail the guest, so races.py reads the log instead.
# An emulated guest makes few accesses a second, so KCSAN watches more of them.
kcsan_TESTS := 'stress $(DURATION) $(SEED)' 'shrinking 0' races.py
kcsan_KERNELS := kcsan
kcsan_GUEST := $(GUEST) --kernel-args 'loglevel=1 log_buf_len=64M kcsan.skip_watch=250'

include ../rules.mk
