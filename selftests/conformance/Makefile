# SPDX-License-Identifier: GPL-2.0

UNTIMED := input editing echo output signals flow reading modes jobs sharing ioctls polling \
	   pty attaching uart
PROGRAMS := $(UNTIMED) timers
PROGRAMS_32 := ioctls

RUNS := n_ring n_ring-timers born born-timers n_tty n_tty-timers
n_ring_TESTS := $(UNTIMED) ioctls32
n_ring_KERNELS := 6.1 6.12
n_ring_LONG_KERNELS := newest vexpress
n_ring_GUEST := --timeout 900
n_ring-timers_TESTS := timers
n_ring-timers_KERNELS := 6.1 6.12 newest
n_ring-timers_LONG_KERNELS := rt vexpress raspi3
n_ring-timers_GUEST := --icount

# On terminals that a rule put on n_ring.
born_TESTS := $(n_ring_TESTS)
born_KERNELS := 6.12 newest
born_LONG_KERNELS := 6.1 rt vexpress raspi3
born_GUEST := --timeout 900 --env N_RING_BORN=1
born-timers_TESTS := timers
born-timers_KERNELS := 6.12
born-timers_LONG_KERNELS := 6.1 newest
born-timers_GUEST := --icount --env N_RING_BORN=1

# These show that the cases ask for nothing but what n_tty does.
n_tty_TESTS := $(n_ring_TESTS)
n_tty_LONG_KERNELS := 6.1 6.12 newest vexpress
n_tty_GUEST := --timeout 900 --env N_RING_LDISC=0
n_tty-timers_TESTS := timers
n_tty-timers_LONG_KERNELS := 6.1 6.12 newest
n_tty-timers_GUEST := --icount --env N_RING_LDISC=0

include ../rules.mk
