// SPDX-License-Identifier: GPL-2.0
/* Putting our number in c_line at a hangup, and taking it out again at unloading. */
#include <linux/xarray.h>

#include "../params.h"
#include "reattach.h"

/* The set of device numbers whose c_line may name us while nothing keeps us loaded. */
static DEFINE_XARRAY(hung_up);

static bool remember(struct tty_struct *tty)
{
	return !xa_is_err(xa_store(&hung_up, tty_devnum(tty), xa_mk_value(0),
				   GFP_KERNEL | __GFP_NOWARN));
}

/*
 * After a hangup a tty gets the discipline that c_line names. agetty names n_tty
 * there, and so does a driver that resets its termios, just before close().
 */
void nring_reattach_after_hangup(struct nring_port *port)
{
	struct tty_struct *tty = port->tty;
	bool by_number;

	if (nring_is_pty(tty))
		return;
	by_number = !port->by_rule && remember(tty);
	down_write(&tty->termios_rwsem);
	tty->termios.c_line = by_number ? nring_ldisc : N_TTY;
	up_write(&tty->termios_rwsem);
}

/* A tty that is still held could not be opened while its c_line named no discipline. */
void nring_reattach_exit(void)
{
	unsigned long device;
	void *entry;

	xa_for_each(&hung_up, device, entry) {
		struct tty_struct *tty = tty_kopen_shared(device);

		if (IS_ERR_OR_NULL(tty))
			continue;
		down_write(&tty->termios_rwsem);
		if (tty->termios.c_line == nring_ldisc)
			tty->termios.c_line = N_TTY;
		up_write(&tty->termios_rwsem);
		tty_kref_put(tty);
	}
	xa_destroy(&hung_up);
}
