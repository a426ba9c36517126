# SPDX-License-Identifier: GPL-2.0

UNTIMED := input editing echo output signals flow reading modes jobs sharing ioctls polling \
	   pty attaching uart
PROGRAMS := $(UNTIMED) timers
PROGRAMS_32 := ioctls

# The runs on n_tty show that the cases ask for nothing but what it does.
RUNS := n_ring n_ring-timers n_tty n_tty-timers
n_ring_TESTS := $(UNTIMED) ioctls32
n_ring_KERNELS := 6.1 6.12 newest
n_ring-timers_TESTS := timers
n_ring-timers_KERNELS := 6.1 6.12 newest
n_ring-timers_GUEST := --icount
n_tty_TESTS := $(n_ring_TESTS)
n_tty_GUEST := --env N_RING_LDISC=0
n_tty-timers_TESTS := timers
n_tty-timers_GUEST := --icount --env N_RING_LDISC=0

include ../rules.mk
