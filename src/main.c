// SPDX-License-Identifier: GPL-2.0
/* Loading and unloading. Loading changes no terminal. */
#include <linux/module.h>

#include "control/device.h"
#include "ldisc/ops.h"

static int __init nring_init(void)
{
	int ret = nring_ldisc_init();

	if (ret)
		return ret;
	/* Terminals may have attached already, so the module has to stay. */
	ret = nring_control_init();
	if (ret)
		pr_warn("no control device (error %d), so no rules and no watching\n", ret);
	return 0;
}
module_init(nring_init);

static void __exit nring_exit(void)
{
	nring_control_exit();
	nring_ldisc_exit();
}
module_exit(nring_exit);

MODULE_DESCRIPTION("A ring-buffered line discipline that stands in for n_tty");
MODULE_LICENSE("GPL");
MODULE_ALIAS_LDISC(N_RING_DEFAULT_LDISC);
