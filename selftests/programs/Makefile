# SPDX-License-Identifier: GPL-2.0

PROGRAMS := shells full_screen serial long_lines
$(foreach name,$(PROGRAMS),$(eval $(name)_SOURCES := $(name).c terminal.c))
serial_LDLIBS := -lcrypt
PACKAGES := dash less libcrypt-dev login lrzsz ncurses-base python3-pexpect python3-serial \
	    tmux vim-tiny

RUNS := real
real_TESTS := $(PROGRAMS) with_pyserial.py
real_KERNELS := 6.12
real_LONG_KERNELS := 6.1
real_GUEST := --timeout 1800

include ../rules.mk
