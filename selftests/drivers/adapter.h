/* SPDX-License-Identifier: GPL-2.0 */
/*
 * A port on one of the drivers that qemu/device plugs in. Nothing tells when
 * such a cable is empty, so tests wait for what they expect instead of settling.
 */
#ifndef DRIVERS_ADAPTER_H
#define DRIVERS_ADAPTER_H

#include "port.h"

struct adapter {
	const char *device;	/* as qemu/device names it */
	bool from_far_end;	/* the end under test is the one that it calls far */
};

/* Runs qemu/device @action. */
void adapter_do(const struct adapter *adapter, const char *action);
/* Plugs it in if need be, and opens both ends of an empty cable, as port_open() does. */
void adapter_open(const struct adapter *adapter, struct port *port);
void adapter_close(struct port *port);

/* Has a child write @bytes, however long that takes. It exits with 0 once it has. */
pid_t send_from_child(int fd, struct bytes bytes);
/* The next bytes that @fd gives are @want. */
bool arrives(int fd, struct bytes want);
/* @len bytes of 64-byte lines. */
struct bytes lines_of_text(size_t len);

#endif
