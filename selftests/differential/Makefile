# SPDX-License-Identifier: GPL-2.0

PROGRAMS := differential
differential_SOURCES := $(wildcard *.c)

RUNS := default limits born more more_limits more_born
default_TESTS := 'differential --seeds 300'
default_KERNELS := 6.12
default_LONG_KERNELS := 6.1 newest
limits_TESTS := 'differential --first 1501 --seeds 300'
limits_KERNELS := 6.12
limits_GUEST := --module-args 'ring_size=4096'
# On terminals that a rule put on n_ring.
born_TESTS := 'differential --first 3001 --seeds 300'
born_KERNELS := 6.1 6.12 newest
born_GUEST := --env N_RING_BORN=1

more_TESTS := 'differential --first 301 --seeds 1200'
more_LONG_KERNELS := 6.1 6.12 newest
more_limits_TESTS := 'differential --first 1501 --seeds 1500'
more_limits_LONG_KERNELS := 6.1 6.12 newest
more_limits_GUEST := $(limits_GUEST)
more_born_TESTS := 'differential --first 3301 --seeds 1200'
more_born_LONG_KERNELS := 6.1 6.12 newest
more_born_GUEST := $(born_GUEST)

include ../rules.mk
