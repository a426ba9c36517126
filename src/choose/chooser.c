// SPDX-License-Identifier: GPL-2.0
/* The open() of slot 0, the rules in force, and moving a terminal off n_ring. */
#include <linux/module.h>
#include <linux/rcupdate.h>
#include <linux/sched/signal.h>
#include <linux/slab.h>

#include "../ldisc/attach.h"
#include "../ldisc/ops.h"
#include "../ldisc/serial/drain.h"
#include "../ldisc/settings.h"
#include "../params.h"
#include "../ttycore/files.h"
#include "../ttycore/modem_lines.h"
#include "../ttycore/slot.h"
#include "chooser.h"

/* NULL while there are no rules. Written under book_lock, which comes before tty_mutex. */
static struct nring_rulebook __rcu *current_book;
static DEFINE_MUTEX(book_lock);

static atomic_long_t fallbacks;

/* A task that wants n_tty for the terminal that it is switching, whatever the rules say. */
struct detacher {
	struct list_head link;
	struct task_struct *task;
};

static LIST_HEAD(detachers);
static DEFINE_SPINLOCK(detachers_lock);

static bool is_detacher(void)
{
	struct detacher *detacher;
	bool found = false;

	spin_lock(&detachers_lock);
	list_for_each_entry(detacher, &detachers, link)
		found |= detacher->task == current;
	spin_unlock(&detachers_lock);
	return found;
}

/* By its number, since a closed terminal has nothing else. */
u32 nring_chooser_scope(dev_t device)
{
	switch (MAJOR(device)) {
	case PTY_MASTER_MAJOR:
	case PTY_SLAVE_MAJOR:
	case UNIX98_PTY_MASTER_MAJOR ... UNIX98_PTY_SLAVE_MAJOR + UNIX98_PTY_MAJOR_COUNT - 1:
		return N_RING_SCOPE_PTY;
	default:
		return nring_is_vt_device(device) ? N_RING_SCOPE_CONSOLE : N_RING_SCOPE_SERIAL;
	}
}

bool nring_chooser_find(u32 scope, const char *name, struct nring_match *match)
{
	const struct nring_rulebook *book;
	bool found;

	rcu_read_lock();
	book = rcu_dereference(current_book);
	found = book && nring_rules_on && nring_rulebook_find(book, scope, name, match);
	rcu_read_unlock();
	return found;
}

static void preset_flow(struct ktermios *termios, u32 flow)
{
	termios->c_cflag &= ~CRTSCTS;
	termios->c_iflag &= ~(IXON | IXOFF | IXANY);
	if (flow == N_RING_FLOW_RTSCTS)
		termios->c_cflag |= CRTSCTS;
	if (flow == N_RING_FLOW_XONXOFF)
		termios->c_iflag |= IXON | IXOFF;
}

/* A driver that is about to start takes its settings from the termios. One that runs would not. */
static void preset_line(struct tty_struct *tty, const struct nring_match *match)
{
	struct ktermios *termios = &tty->termios;

	if (tty_port_initialized(tty->port))
		return;

	down_write(&tty->termios_rwsem);
	if (match->flags & N_RING_RULE_RAW) {
		termios->c_iflag &= IUTF8;
		termios->c_oflag &= ~OPOST;
		termios->c_lflag &= ~(ISIG | ICANON | XCASE | IEXTEN | ECHO | ECHONL);
		termios->c_cc[VMIN] = 1;
		termios->c_cc[VTIME] = 0;
	}
	if (match->speed)
		tty_termios_encode_baud_rate(termios, match->speed, match->speed);
	if (match->flags & N_RING_RULE_FORMAT)
		termios->c_cflag = (termios->c_cflag & ~NRING_FORMAT_BITS) | match->format;
	if (match->flow != N_RING_FLOW_UNCHANGED)
		preset_flow(termios, match->flow);
	up_write(&tty->termios_rwsem);
}

/* The kernel's own users of a port, such as speakup, get only a rule that names it. */
static bool is_exempt(struct tty_struct *tty, const struct nring_match *match)
{
	return nring_is_serdev(tty) || is_detacher() ||
	       (match->by_class && !nring_is_pty(tty) && nring_files_kernel_opens(tty));
}

static int attach(struct tty_struct *tty, const struct nring_match *match)
{
	nring_slot_point(tty->ldisc, &nring_ops_by_rule);
	return nring_attach_by_rule(tty, &match->settings, match->flags & N_RING_RULE_MODBUS_GAP);
}

/* Without memory the open fails: on n_tty it would reset the device. */
static int attach_with_lines_low(struct tty_struct *tty, const struct nring_match *match)
{
	int ret = nring_modem_lines_keep_low(tty) ?: attach(tty, match);

	if (ret)
		nring_modem_lines_restore(tty);
	return ret;
}

/* The open() of slot 0. */
static int choose(struct tty_struct *tty)
{
	u32 scope = nring_chooser_scope(tty_devnum(tty));
	struct nring_match match;

	if (!nring_chooser_find(scope, tty->name, &match) || is_exempt(tty, &match))
		return nring_slot_open_n_tty(tty);

	if (scope == N_RING_SCOPE_SERIAL) {
		preset_line(tty, &match);
		if (match.flags & N_RING_RULE_NO_DTR_RTS)
			return attach_with_lines_low(tty, &match);
	}
	/* What a master holds is still drawn after ^C or ^S, so it holds no more than on n_tty. */
	if (nring_is_pty_master(tty)) {
		match = (struct nring_match){ .settings = nring_settings_default() };
		match.settings.ring_size = N_RING_SIZE_MIN;
	}

	if (!attach(tty, &match))
		return 0;
	atomic_long_inc(&fallbacks);
	return nring_slot_open_n_tty(tty);
}

/* Rules keep the module loaded, even if they are off. */
static int begin_choosing(void)
{
	if (nring_rules_on)
		return nring_slot_take(choose);
	return try_module_get(THIS_MODULE) ? 0 : -ENODEV;
}

static void end_choosing(void)
{
	if (nring_rules_on)
		nring_slot_give_back();
	else
		module_put(THIS_MODULE);
}

/* Takes @book, whatever happens. It must have been checked; NULL is no rules. */
int nring_chooser_set(struct nring_rulebook *book)
{
	bool had_rules, has_rules = book;
	int ret = 0;

	mutex_lock(&book_lock);
	had_rules = rcu_access_pointer(current_book);
	if (has_rules && !had_rules)
		ret = begin_choosing();
	if (!ret)
		book = rcu_replace_pointer(current_book, book, lockdep_is_held(&book_lock));
	if (had_rules && !has_rules)
		end_choosing();
	mutex_unlock(&book_lock);

	if (book) {
		synchronize_rcu_expedited();
		kvfree(book);
	}
	return ret;
}

/* The rules as they are now, perhaps none, for the caller to kvfree(). NULL without memory. */
struct nring_rulebook *nring_chooser_copy(void)
{
	struct nring_rulebook *book, *copy;

	mutex_lock(&book_lock);
	book = rcu_dereference_protected(current_book, lockdep_is_held(&book_lock));
	copy = nring_rulebook_alloc(book ? book->count : 0);
	if (book && copy)
		memcpy(copy->rules, book->rules, flex_array_size(book, rules, book->count));
	mutex_unlock(&book_lock);
	return copy;
}

u64 nring_chooser_fallbacks(void)
{
	return atomic_long_read(&fallbacks);
}

/* Swaps between the two tables, whose functions are the same. False if @tty is not ours. */
static bool renumber(struct tty_struct *tty, bool numbered)
{
	struct tty_ldisc *ldisc = tty_ldisc_ref_wait(tty);
	struct nring_port *port = nring_port_of(ldisc);

	if (port)
		WRITE_ONCE(port->detaching, numbered);
	if (port && port->by_rule)
		nring_slot_point(ldisc, numbered ? &nring_ops : &nring_ops_by_rule);
	if (ldisc)
		tty_ldisc_deref(ldisc);
	return port;
}

/* TIOCSETD waits for output, and what is paced would otherwise be lost. */
static void drain(struct tty_struct *tty)
{
	struct tty_ldisc *ldisc = tty_ldisc_ref_wait(tty);
	struct nring_port *port = nring_port_of(ldisc);

	if (port)
		nring_drain_wait(port);
	if (ldisc)
		tty_ldisc_deref(ldisc);
}

/* Moves @tty from n_ring to the kernel's n_tty. */
int nring_chooser_detach(struct tty_struct *tty)
{
	struct detacher detacher = { .task = current };
	int ret;

	drain(tty);
	if (signal_pending(current))
		return -ERESTARTSYS;
	/* The tty core sees no change from 0 to 0, and a virtual console takes no other number. */
	if (!renumber(tty, true))
		return -ENOLINK;

	spin_lock(&detachers_lock);
	list_add(&detacher.link, &detachers);
	spin_unlock(&detachers_lock);
	ret = nring_slot_switch_to(tty);
	spin_lock(&detachers_lock);
	list_del(&detacher.link);
	spin_unlock(&detachers_lock);

	if (ret)
		renumber(tty, false);
	return ret == -EIO ? -ENOLINK : ret;
}
