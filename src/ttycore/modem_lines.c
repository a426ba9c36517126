// SPDX-License-Identifier: GPL-2.0
/* A dtr_rts() that raises nothing but what hardware flow control needs. */
#include "../compat.h"
#include "modem_lines.h"
#include "tables.h"

struct low_operations {
	struct tty_port_operations ours;
	const struct tty_port_operations *drivers;
};

static const struct tty_port_operations *drivers_operations(const struct tty_port *port)
{
	return container_of(port->ops, struct low_operations, ours)->drivers;
}

/* Under CRTSCTS a device sends nothing while RTS is low. */
static void set_rts(struct tty_struct *tty)
{
	if (!tty->ops->tiocmset)
		return;
	if (!C_CRTSCTS(tty))
		tty->ops->tiocmset(tty, 0, TIOCM_RTS);
	else if (C_BAUD(tty) && !tty_throttled(tty))
		tty->ops->tiocmset(tty, TIOCM_RTS, 0);
}

/* Opens and closes hold the tty lock, which keeps the discipline and so these operations. */
static void low_dtr_rts(struct tty_port *port, nring_dtr_rts_t active)
{
	if (!active)
		drivers_operations(port)->dtr_rts(port, active);
	else if (C_CRTSCTS(port->itty))
		set_rts(port->itty);
}

static bool is_kept_low(const struct tty_port *port)
{
	return port->ops && port->ops->dtr_rts == low_dtr_rts;
}

int nring_modem_lines_keep_low(struct tty_struct *tty)
{
	struct tty_port *port = tty->port;
	const struct low_operations *kept;
	struct low_operations low;

	if (!port->ops || !port->ops->dtr_rts)
		return 0;
	low = (struct low_operations){ *port->ops, port->ops };
	low.ours.dtr_rts = low_dtr_rts;
	kept = nring_table_keep(&low, sizeof(low));
	if (!kept)
		return -ENOMEM;
	WRITE_ONCE(port->ops, &kept->ours);
	return 0;
}

void nring_modem_lines_restore(struct tty_struct *tty)
{
	if (is_kept_low(tty->port))
		WRITE_ONCE(tty->port->ops, drivers_operations(tty->port));
}

void nring_modem_lines_follow_crtscts(struct tty_struct *tty)
{
	if (is_kept_low(tty->port) && tty_port_initialized(tty->port))
		set_rts(tty);
}
