# SPDX-License-Identifier: GPL-2.0

UNTIMED := long_lines backlog_signals lookahead looked_at tcsaflush widths discard held_echo \
	   type_ahead full_ring stray_bytes attaching
PROGRAMS := $(UNTIMED) timing both_ways
$(foreach name,$(PROGRAMS),$(eval $(name)_SOURCES := $(name).c support.c))

RUNS := n_ring n_tty timing both_ways
n_ring_TESTS := $(UNTIMED)
n_ring_KERNELS := 6.1 6.12 newest
n_tty_TESTS := 'against-n_tty $(UNTIMED)'
n_tty_KERNELS := 6.12
n_tty_LONG_KERNELS := 6.1 newest
timing_TESTS := timing 'against-n_tty timing'
timing_KERNELS := 6.12 newest
timing_LONG_KERNELS := 6.1
timing_GUEST := --icount
both_ways_TESTS := both_ways
both_ways_LONG_KERNELS := 6.12
both_ways_GUEST := --timeout 1900

include ../rules.mk
