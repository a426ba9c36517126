// SPDX-License-Identifier: GPL-2.0
/* Stopping a background job that touches its terminal. */
#include <linux/fs.h>
#include <linux/major.h>
#include <linux/sched/signal.h>

#include "jobs.h"

/* Whether @member's parent is one that could continue its stopped group. Under RCU. */
static bool has_guardian(struct task_struct *member, struct pid *group)
{
	struct task_struct *parent = rcu_dereference(member->real_parent);
	bool dead = READ_ONCE(member->exit_state) && thread_group_empty(member);

	return !dead && !is_global_init(parent) && task_pgrp(parent) != group &&
	       task_session(parent) == task_session(member);
}

static bool is_orphaned(struct pid *group)
{
	struct task_struct *member;

	do_each_pid_task(group, PIDTYPE_PGID, member) {
		if (has_guardian(member, group))
			return false;
	} while_each_pid_task(group, PIDTYPE_PGID, member);
	return true;
}

/* Under RCU. */
static bool has_no_effect(int signal)
{
	struct sighand_struct *handlers = rcu_dereference(current->sighand);
	bool no_effect;

	spin_lock_irq(&handlers->siglock);
	no_effect = sigismember(&current->blocked, signal) ||
		    handlers->action[signal - 1].sa.sa_handler == SIG_IGN;
	spin_unlock_irq(&handlers->siglock);
	return no_effect;
}

/* Under RCU. */
static int stop_background_job(int signal)
{
	struct pid *group = task_pgrp(current);

	if (has_no_effect(signal))
		return signal == SIGTTIN ? -EIO : 0;
	if (is_orphaned(group))
		return -EIO;

	kill_pgrp(group, signal, 1);
	/* Another thread may get the signal, and only signal handling restarts a call. */
	set_thread_flag(TIF_SIGPENDING);
	return -ERESTARTSYS;
}

/* The tty core's own check is not open to modules. */
int nring_check_own_tty(struct tty_struct *tty, int signal)
{
	struct pid *foreground = tty_get_pgrp(tty);
	int ret = 0;

	rcu_read_lock();
	if (foreground && foreground != task_pgrp(current))
		ret = stop_background_job(signal);
	rcu_read_unlock();
	put_pid(foreground);
	return ret;
}
