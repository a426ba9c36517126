# SPDX-License-Identifier: GPL-2.0

O	?= ../build/examples
CFLAGS	?= -O2 -g

.PHONY: all
all: $(patsubst %.c,$(O)/%,$(wildcard *.c))

$(O)/%: %.c ../include/uapi/linux/n_ring.h
	@mkdir -p $(@D)
	$(CC) -Wall -Wextra -I../include/uapi $(CPPFLAGS) $(CFLAGS) $(LDFLAGS) -o $@ $<
