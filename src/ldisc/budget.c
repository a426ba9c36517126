// SPDX-License-Identifier: GPL-2.0
/* Adding up each user's growth. */
#include <linux/capability.h>
#include <linux/cred.h>
#include <linux/mutex.h>
#include <linux/sizes.h>
#include <linux/user_namespace.h>
#include <linux/xarray.h>

#include "../params.h"
#include "budget.h"

/* KiB by user, for those who have any. Under totals_lock. */
static DEFINE_XARRAY(totals);
static DEFINE_MUTEX(totals_lock);

/* For the opener to call. */
void nring_budget_init(struct nring_budget *budget)
{
	budget->user = current_uid();
	budget->exempt = ns_capable_noaudit(&init_user_ns, CAP_SYS_RESOURCE);
}

/* Makes the port's share @bytes. That may fail with -EDQUOT or -ENOMEM, unless it is less. */
int nring_budget_charge(struct nring_budget *budget, size_t bytes)
{
	unsigned long user = __kuid_val(budget->user), limit = READ_ONCE(nring_user_budget);
	unsigned long share = DIV_ROUND_UP(bytes, SZ_1K), total;
	int ret = 0;

	if (budget->exempt || share == budget->charged)
		return 0;

	mutex_lock(&totals_lock);
	total = xa_to_value(xa_load(&totals, user)) - budget->charged + share;
	if (share > budget->charged && limit && total > limit / SZ_1K)
		ret = -EDQUOT;
	else if (total)
		ret = xa_err(xa_store(&totals, user, xa_mk_value(total),
				      GFP_KERNEL | __GFP_NOWARN));
	else
		xa_erase(&totals, user);
	mutex_unlock(&totals_lock);
	if (!ret)
		budget->charged = share;
	return ret;
}
