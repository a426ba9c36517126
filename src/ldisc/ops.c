// SPDX-License-Identifier: GPL-2.0
/* The tables of operations, and registering our number. */
#include <linux/module.h>

#include "../params.h"
#include "../ttycore/tables.h"
#include "attach.h"
#include "flush.h"
#include "ioctl.h"
#include "ops.h"
#include "poll.h"
#include "read.h"
#include "reattach.h"
#include "receive.h"
#include "registry.h"
#include "send.h"
#include "storage.h"
#include "termios.h"
#include "write.h"

struct tty_ldisc_ops nring_ops = {
	.owner		= THIS_MODULE,
	.name		= N_RING_NAME,
	.open		= nring_attach,
	.close		= nring_close,
	.flush_buffer	= nring_flush_buffer,
	.read		= nring_read,
	.write		= nring_write,
	.ioctl		= nring_ioctl,
	.set_termios	= nring_set_termios,
	.poll		= nring_poll,
	.hangup		= nring_hangup,
	.receive_buf	= nring_receive_buf,
	.receive_buf2	= nring_receive_buf2,
	.lookahead_buf	= nring_lookahead_buf,
	.write_wakeup	= nring_write_wakeup,
};

/* In no slot: the chooser points terminals at it. */
struct tty_ldisc_ops nring_ops_by_rule;

int __init nring_ldisc_init(void)
{
	int ret = nring_storage_init();

	if (ret)
		return ret;
	nring_ops_by_rule = nring_ops;
	nring_ops_by_rule.num = N_TTY;
	nring_ops.num = nring_ldisc;
	ret = tty_register_ldisc(&nring_ops);
	if (ret)
		nring_storage_exit();
	return ret;
}

void nring_ldisc_exit(void)
{
	tty_unregister_ldisc(&nring_ops);
	nring_reattach_exit();
	nring_tables_exit();
	nring_registry_exit();
	nring_storage_exit();
}
