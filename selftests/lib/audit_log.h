/* SPDX-License-Identifier: GPL-2.0 */
/* Stands in for auditd: takes the kernel's records from netlink. */
#ifndef SELFTESTS_AUDIT_LOG_H
#define SELFTESTS_AUDIT_LOG_H

#include <stdbool.h>

/* Makes this process the audit daemon. */
void audit_start(void);
void audit_enable(bool on);
/* What pam_tty_audit does, for this process and its later children. */
void audit_keystrokes(bool on, bool passwords);
/* The AUDIT_TTY records since the last call, as auditd would log them. Valid until the next. */
const char *audit_records(void);

#endif
