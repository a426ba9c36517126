// SPDX-License-Identifier: GPL-2.0
/* Declaring and checking the module's parameters. */
#include <linux/kernel.h>
#include <linux/moduleparam.h>
#include <linux/sizes.h>
#include <linux/tty.h>

#include "params.h"

int nring_ldisc = N_RING_DEFAULT_LDISC;
unsigned int nring_default_size = SZ_64K;
bool nring_rules_on = true;
bool nring_privileged_only;
unsigned long nring_user_budget = SZ_64M;

/* tty_register_ldisc() would take a number from its driver without a word. */
static const char *const in_tree_users[NR_LDISCS] = {
	[N_TTY]		= "n_tty",
	[N_SLIP]	= "slip",
	[N_MOUSE]	= "serport",
	[N_PPP]		= "ppp_async",
	[N_AX25]	= "mkiss",
	[N_6PACK]	= "6pack",
	[N_HDLC]	= "n_hdlc",
	[N_SYNC_PPP]	= "ppp_synctty",
	[N_HCI]		= "hci_uart",
	[N_SLCAN]	= "slcan",
	[N_PPS]		= "pps_ldisc",
	[N_V253]	= "cx20442",
	[N_CAIF]	= "caif_serial",
	[N_GSM0710]	= "n_gsm",
	[N_TI_WL]	= "st_drv",
	[N_NCI]		= "nci_uart",
	[N_SPEAKUP]	= "speakup",
	[N_NULL]	= "n_null",
	[N_MCTP]	= "mctp-serial",
	[N_CAN327]	= "can327",
};

static int set_ldisc(const char *text, const struct kernel_param *param)
{
	int number;

	if (kstrtoint(text, 0, &number) || number < 0 || number >= NR_LDISCS) {
		pr_err("ldisc=%s is out of range: use a free number from 1 to %d\n", text,
		       NR_LDISCS - 1);
		return -EINVAL;
	}
	if (in_tree_users[number]) {
		pr_err("ldisc=%d is used by the kernel's %s\n", number, in_tree_users[number]);
		return -EINVAL;
	}
	nring_ldisc = number;
	return 0;
}

static int set_ring_size(const char *text, const struct kernel_param *param)
{
	char *end;
	unsigned long long size = memparse(text, &end);

	if (*end || !nring_valid_size(size)) {
		pr_err("ring_size=%s is not a power of two from %u (4K) to %u (16M)\n", text,
		       N_RING_SIZE_MIN, N_RING_SIZE_MAX);
		return -EINVAL;
	}
	nring_default_size = size;
	return 0;
}

static int set_user_budget(const char *text, const struct kernel_param *param)
{
	char *end;
	unsigned long long size = memparse(text, &end);

	if (end == text || !sysfs_streq(end, "") || size > ULONG_MAX) {
		pr_err("user_budget is not a size, such as 64M, or 0 for no limit\n");
		return -EINVAL;
	}
	WRITE_ONCE(nring_user_budget, size);
	return 0;
}

static const struct kernel_param_ops ldisc_ops = { .set = set_ldisc, .get = param_get_int };
module_param_cb(ldisc, &ldisc_ops, &nring_ldisc, 0444);
MODULE_PARM_DESC(ldisc, "Line discipline number (default 29)");

static const struct kernel_param_ops size_ops = { .set = set_ring_size, .get = param_get_uint };
module_param_cb(ring_size, &size_ops, &nring_default_size, 0444);
MODULE_PARM_DESC(ring_size, "Bytes in a port's ring, a power of two from 4K to 16M (default 64K)");

static const struct kernel_param_ops budget_ops = {
	.set = set_user_budget,
	.get = param_get_ulong,
};
module_param_cb(user_budget, &budget_ops, &nring_user_budget, 0644);
MODULE_PARM_DESC(user_budget,
		 "Bytes by which one user's ports may grow in all; 0 is no limit (default 64M)");

module_param_named(privileged_only, nring_privileged_only, bool, 0644);
MODULE_PARM_DESC(privileged_only, "Attaching needs CAP_SYS_ADMIN (default off)");

module_param_named(rules, nring_rules_on, bool, 0444);
MODULE_PARM_DESC(rules, "Rules put terminals on n_ring as they are opened (default on)");
