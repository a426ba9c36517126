# SPDX-License-Identifier: GPL-2.0

# These ask for nothing but what n_tty does, as the run on it shows.
AS_N_TTY := late_input unread_master real_programs
PROGRAMS := $(AS_N_TTY) discard budget detach
$(foreach name,$(PROGRAMS),$(eval $(name)_SOURCES := $(name).c typist.c))
real_programs_SOURCES += terminal.c
vpath terminal.c ../programs
PACKAGES := bc dash ncurses-base openssh-client openssh-server python3-pexpect tmux

RUNS := born real n_tty
born_TESTS := late_input unread_master discard budget detach
born_KERNELS := 6.12
born_LONG_KERNELS := 6.1 newest
born_GUEST := --timeout 600 --env N_RING_BORN=1

real_TESTS := real_programs
real_KERNELS := 6.12
real_LONG_KERNELS := 6.1 newest
real_GUEST := --timeout 900 --env N_RING_BORN=1

n_tty_TESTS := $(AS_N_TTY)
n_tty_LONG_KERNELS := 6.12
n_tty_GUEST := --timeout 900 --env N_RING_LDISC=0

include ../rules.mk
