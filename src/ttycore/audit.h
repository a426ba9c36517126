/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Keystroke auditing. The tty core's own is not open to modules, so this writes
 * the same AUDIT_TTY records. It reads signal_struct.audit_tty, and would not
 * build without it; a change to the record's fields would go unnoticed.
 */
#ifndef NRING_AUDIT_H
#define NRING_AUDIT_H

#include <linux/audit.h>
#include <linux/sched/signal.h>

#include "kind.h"

/* The record that a port has begun. */
struct nring_audit;

#ifdef CONFIG_AUDIT
static inline bool nring_audited(const struct tty_struct *tty)
{
	return unlikely(READ_ONCE(current->signal->audit_tty) & AUDIT_TTY_ENABLE) &&
	       !nring_is_pty_master(tty);
}

void nring_audit_read(struct nring_audit **audit, struct tty_struct *tty, tcflag_t lflag,
		      const u8 *bytes, size_t count);
void nring_audit_end(struct nring_audit *audit);
#else
static inline bool nring_audited(const struct tty_struct *tty)
{
	return false;
}

static inline void nring_audit_read(struct nring_audit **audit, struct tty_struct *tty,
				    tcflag_t lflag, const u8 *bytes, size_t count)
{
}

static inline void nring_audit_end(struct nring_audit *audit)
{
}
#endif

#endif
