# SPDX-License-Identifier: GPL-2.0

PROGRAMS := speed scaling memory memory_row
speed_SOURCES := speed.c workloads.c setting.c calls.c corpus.c transfer.c statistics.c
speed_LDLIBS := -lm
scaling_SOURCES := scaling.c corpus.c transfer.c
memory_SOURCES := memory.c footprint.c
memory_row_SOURCES := memory_row.c footprint.c

RUNS := default small_ring
default_TESTS := delivery memory
default_KERNELS := 6.12
small_ring_TESTS := memory
small_ring_KERNELS := 6.12
small_ring_GUEST := --module-args ring_size=4096

include ../rules.mk
