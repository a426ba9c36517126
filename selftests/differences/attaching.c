// SPDX-License-Identifier: GPL-2.0
/* What follows from being a module, and not the default discipline. */
#include <sys/socket.h>

#include <linux/audit.h>
#include <linux/netlink.h>
#include <linux/tty.h>

#include "differences.h"

PORT_FIXTURE(c_line, as_opened);

TEST_F(c_line, keeps_naming_the_discipline)
{
	struct termios termios;

	MUST(tcgetattr(PORT->fd, &termios));
	termios.c_line = N_NULL;
	MUST(tcsetattr(PORT->fd, TCSANOW, &termios));
	MUST(tcgetattr(PORT->fd, &termios));
	EXPECT_EQ(ldisc_under_test(), termios.c_line);
}

/* What pam_tty_audit does, for this process. */
static void set_tty_auditing(bool enabled)
{
	struct {
		struct nlmsghdr header;
		struct audit_tty_status status;
	} request = { { sizeof(request), AUDIT_TTY_SET, NLM_F_REQUEST }, { enabled } };
	int audit = MUST(socket(AF_NETLINK, SOCK_RAW, NETLINK_AUDIT));

	MUST(send(audit, &request, sizeof(request), 0));
	close(audit);
}

PORT_FIXTURE(audited_process, as_opened);

TEST_F(audited_process, cannot_attach)
{
	int ldisc = ldisc_under_test();

	set_ldisc(PORT->fd, N_NULL);
	set_tty_auditing(true);
	EXPECT_EQ(EPERM, ioctl(PORT->fd, TIOCSETD, &ldisc) ? errno : 0);
}

TEST_F(audited_process, cannot_read)
{
	char line[8];

	TYPE(PORT, "kept\n");
	set_tty_auditing(true);
	EXPECT_EQ(EPERM, read(PORT->fd, line, sizeof(line)) < 0 ? errno : 0);
	set_tty_auditing(false);
	EXPECT_READ(PORT, "kept\n");
}

TEST_HARNESS_MAIN
