# SPDX-License-Identifier: GPL-2.0
# Builds ringctl, and installs it with the headers, man pages and completion.

ROOT	:= ..
O	?= $(ROOT)/build/tools

PREFIX		?= /usr/local
BINDIR		?= $(PREFIX)/bin
INCLUDEDIR	?= $(PREFIX)/include
MANDIR		?= $(PREFIX)/share/man
COMPLETIONDIR	?= $(PREFIX)/share/bash-completion/completions
INSTALL		?= install

CFLAGS	?= -O2 -g
# Kept apart from CFLAGS and CPPFLAGS, which belong to whoever runs make.
NEEDED	:= -std=gnu11 -Wall -Wextra -Wno-unused-parameter -Wshadow -Wmissing-prototypes \
	   -Wno-missing-field-initializers \
	   -D_GNU_SOURCE -DRINGCTL_VERSION='"$(shell cat $(ROOT)/VERSION)"' \
	   -I. -I$(ROOT)/include/uapi

HEADERS	:= n_ring.h n_ring_control.h
UAPI	:= $(HEADERS:%=$(ROOT)/include/uapi/linux/%)
# What ringctl and the module both know of drivers.
SHARED	:= $(wildcard $(ROOT)/src/core/drivers.h $(ROOT)/src/core/timing.h)
SOURCES	:= $(sort $(wildcard *.c */*.c))

.PHONY: all install uninstall clean

all: $(O)/ringctl

$(O)/ringctl: $(SOURCES) $(wildcard *.h */*.h) $(UAPI) $(SHARED) $(ROOT)/VERSION Makefile
	@mkdir -p $(@D)
	$(CC) $(NEEDED) $(CPPFLAGS) $(CFLAGS) $(LDFLAGS) -o $@ $(SOURCES) $(LDLIBS)

install: all
	$(INSTALL) -D -m 755 $(O)/ringctl "$(DESTDIR)$(BINDIR)/ringctl"
	$(INSTALL) -D -m 644 -t "$(DESTDIR)$(INCLUDEDIR)/linux" $(UAPI)
	$(INSTALL) -D -m 644 $(ROOT)/docs/man/n_ring.7 "$(DESTDIR)$(MANDIR)/man7/n_ring.7"
	$(INSTALL) -D -m 644 $(ROOT)/docs/man/ringctl.8 "$(DESTDIR)$(MANDIR)/man8/ringctl.8"
	$(INSTALL) -D -m 644 completion.bash "$(DESTDIR)$(COMPLETIONDIR)/ringctl"

uninstall:
	$(RM) "$(DESTDIR)$(BINDIR)/ringctl" $(HEADERS:%="$(DESTDIR)$(INCLUDEDIR)/linux/%") \
	      "$(DESTDIR)$(MANDIR)/man7/n_ring.7" "$(DESTDIR)$(MANDIR)/man8/ringctl.8" \
	      "$(DESTDIR)$(COMPLETIONDIR)/ringctl"

clean:
	$(RM) $(O)/ringctl
