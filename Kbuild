# SPDX-License-Identifier: GPL-2.0
obj-m := n_ring.o

# Each folder calls only those listed after it. docs/design.md has the picture.
n_ring-y := src/main.o src/params.o

# /dev/n_ring.
n_ring-y += $(addprefix src/control/, device.o node.o)

# The choice of discipline at open.
n_ring-y += $(addprefix src/choose/, chooser.o rulebook.o)

# The discipline: locks, waits, signals and the driver.
n_ring-y += $(addprefix src/ldisc/, attach.o budget.o describe.o feed.o flow.o \
	flush.o ioctl.o keys.o notify.o offered.o ops.o poll.o read.o reader.o \
	reattach.o receive.o refill.o registry.o send.o settings.o storage.o \
	termios.o write.o)

# What only ptys need.
n_ring-y += $(addprefix src/ldisc/pty/, direct.o echo_wait.o excess.o flush.o \
	master.o wakeup.o)

# What only serial buses need.
n_ring-y += $(addprefix src/ldisc/serial/, arrivals.o batching.o breaks.o bus.o \
	drain.o frame_timer.o pacing.o)

# Watching a live port.
n_ring-y += $(addprefix src/watch/, tap.o watcher.o)

# What we read of the tty core's private state, or stand in for.
n_ring-y += $(addprefix src/ttycore/, attributes.o files.o flip.o jobs.o slot.o)
n_ring-$(CONFIG_AUDIT) += src/ttycore/audit.o
n_ring-y += $(addprefix src/ttycore/, modem_lines.o tables.o)

# The core knows no tty, takes no lock and never sleeps.
n_ring-y += $(addprefix src/core/, backlog.o echo.o echo_render.o edit.o \
	frames.o input.o interpret.o line.o lookahead.o modes.o output.o \
	own_echo.o pacer.o ring.o scan.o store.o take.o term.o width.o)

subdir-ccflags-y := -I$(src)/include -I$(src)/include/uapi
ccflags-y := '-Dpr_fmt(fmt)=KBUILD_MODNAME ": " fmt'

ifdef N_RING_GCOV
GCOV_PROFILE := y
endif

ifdef N_RING_KUNIT
obj-m += kunit/
endif
