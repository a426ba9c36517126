# SPDX-License-Identifier: GPL-2.0

# These ask for nothing but what n_tty does, as the run on it shows.
AS_N_TTY := everyday line_errors unplugging
PROGRAMS := $(AS_N_TTY) deep_backlog flip_buffers
$(foreach name,$(PROGRAMS),$(eval $(name)_SOURCES := $(name).c adapter.c))

RUNS := n_ring checked n_tty
n_ring_TESTS := $(PROGRAMS)
n_ring_KERNELS := 6.12
n_ring_LONG_KERNELS := 6.1 newest
n_ring_GUEST := --timeout 900

checked_TESTS := $(AS_N_TTY) ../stress/aftermath
checked_KERNELS := debug
checked_GUEST := --timeout 1800

n_tty_TESTS := $(AS_N_TTY) flip_buffers
n_tty_LONG_KERNELS := 6.12
n_tty_GUEST := --timeout 900 --env N_RING_LDISC=0

include ../rules.mk
