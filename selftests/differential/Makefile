# SPDX-License-Identifier: GPL-2.0

PROGRAMS := differential
differential_SOURCES := $(wildcard *.c)

RUNS := default limits
default_TESTS := 'differential --seeds 1500'
limits_TESTS := 'differential --first 1501 --seeds 1500'
limits_GUEST := --module-args 'ring_size=4096'

include ../rules.mk
