# SPDX-License-Identifier: GPL-2.0
obj-m := n_ring.o

# The core knows no tty, takes no lock and never sleeps.
n_ring-y := $(addprefix src/core/, echo.o echo_render.o edit.o frames.o \
	input.o line.o lookahead.o output.o ring.o rules.o scan.o take.o term.o \
	width.o)

# The layer above it owns the locks, waits, signals and the driver.
n_ring-y += $(addprefix src/ldisc/, attach.o backlog.o flow.o \
	gap.o ioctl.o keys.o poll.o read.o receive.o send.o \
	settings.o storage.o termios.o write.o)

n_ring-y += src/ttycore/flip.o src/ttycore/jobs.o src/main.o src/params.o

subdir-ccflags-y := -I$(src)/include
ccflags-y := '-Dpr_fmt(fmt)=KBUILD_MODNAME ": " fmt'

ifdef N_RING_GCOV
GCOV_PROFILE := y
endif

ifdef N_RING_KUNIT
obj-m += kunit/
endif
