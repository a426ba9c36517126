# SPDX-License-Identifier: GPL-2.0

PROGRAMS := speed scaling memory_tables memory ring_size
speed_SOURCES := speed.c workloads.c setting.c calls.c corpus.c transfer.c statistics.c tmux.c
speed_LDLIBS := -lm
scaling_SOURCES := scaling.c queued.c corpus.c transfer.c
memory_tables_SOURCES := memory_tables.c footprint.c corpus.c transfer.c
memory_SOURCES := memory.c footprint.c corpus.c transfer.c
ring_size_SOURCES := ring_size.c queued.c corpus.c transfer.c
PACKAGES := ncurses-base tmux

RUNS := default
default_TESTS := delivery memory ring_size
default_KERNELS := 6.12
default_GUEST := --icount --timeout 900

include ../rules.mk
