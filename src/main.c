// SPDX-License-Identifier: GPL-2.0
#include <linux/module.h>

#include "ldisc/attach.h"
#include "ldisc/ioctl.h"
#include "params.h"
#include "ldisc/poll.h"
#include "ldisc/read.h"
#include "ldisc/receive.h"
#include "ldisc/send.h"
#include "ldisc/termios.h"
#include "ldisc/write.h"

static struct tty_ldisc_ops nring_ops = {
	.owner		= THIS_MODULE,
	.name		= N_RING_NAME,
	.open		= nring_attach,
	.close		= nring_detach,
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

static int __init nring_init(void)
{
	nring_ops.num = nring_ldisc;
	return tty_register_ldisc(&nring_ops);
}
module_init(nring_init);

static void __exit nring_exit(void)
{
	tty_unregister_ldisc(&nring_ops);
}
module_exit(nring_exit);

MODULE_DESCRIPTION("A ring-buffered line discipline that stands in for n_tty");
MODULE_LICENSE("GPL");
MODULE_ALIAS_LDISC(N_RING_DEFAULT_LDISC);
