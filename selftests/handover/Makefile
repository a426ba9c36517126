# SPDX-License-Identifier: GPL-2.0

PROGRAMS := ending order waking stuck_reader leaving both_ways full
$(foreach name,$(PROGRAMS),$(eval $(name)_SOURCES := $(name).c typist.c))
vpath typist.c ../typeahead

RUNS := born two_cpus checked n_tty
born_TESTS := $(PROGRAMS)
born_KERNELS := 6.12
born_LONG_KERNELS := 6.1 newest
born_GUEST := --env N_RING_BORN=1

two_cpus_TESTS := both_ways waking
two_cpus_KERNELS := 6.12
two_cpus_GUEST := --cpus 2 --env N_RING_BORN=1

# The debug kernel has no userfaultfd.
checked_TESTS := $(filter-out stuck_reader,$(PROGRAMS))
checked_LONG_KERNELS := debug
checked_GUEST := --timeout 900 --env N_RING_BORN=1

# Only the size of the last read asks for more than n_tty does.
n_tty_TESTS := $(filter-out full,$(PROGRAMS))
n_tty_LONG_KERNELS := 6.12
n_tty_GUEST := --env N_RING_LDISC=0

include ../rules.mk
