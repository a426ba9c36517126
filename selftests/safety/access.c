// SPDX-License-Identifier: GPL-2.0
/* Who is refused: users under privileged_only, and processes under tty auditing. */
#include <fcntl.h>
#include <sched.h>
#include <sys/socket.h>
#include <sys/uio.h>

#include <linux/audit.h>
#include <linux/netlink.h>

#include <kselftest_harness.h>

#include "expect.h"
#include "fatal.h"
#include "session.h"
#include "support.h"

#define PARAMETERS	"/sys/module/n_ring/parameters"

FIXTURE(reserved) {
	struct port port;
};

FIXTURE_SETUP(reserved)
{
	port_open_on(&self->port, PORT_PTY, N_TTY);
	file_write(PARAMETERS, "privileged_only", "Y");
}

/* In the harness's process, which is still root. */
FIXTURE_TEARDOWN_PARENT(reserved)
{
	file_write(PARAMETERS, "privileged_only", "N");
}

TEST_F(reserved, refuses_a_user)
{
	become_nobody();
	EXPECT_EQ(EPERM, try_attach(&self->port));
	EXPECT_EQ(N_TTY, get_ldisc(self->port.fd));
	EXPECT_TRUE(port_works(&self->port));
}

TEST_F(reserved, refuses_the_root_of_a_user_namespace)
{
	become_nobody();
	if (unshare(CLONE_NEWUSER))
		SKIP(return, "this kernel gives users no namespaces");
	EXPECT_EQ(EPERM, try_attach(&self->port));
}

TEST_F(reserved, lets_a_user_use_what_root_attached)
{
	EXPECT_EQ(0, try_attach(&self->port));
	become_nobody();
	EXPECT_TRUE(port_works(&self->port));
	EXPECT_EQ(ldisc_under_test(), get_ldisc(self->port.fd));
}

TEST_F(reserved, can_be_switched_off)
{
	file_write(PARAMETERS, "privileged_only", "N");
	become_nobody();
	EXPECT_EQ(0, try_attach(&self->port));
	EXPECT_TRUE(port_works(&self->port));
}

/* An open() after a hangup attaches. It may fail, but must not lock the user out. */
TEST_F(reserved, gives_a_user_n_tty_after_a_hangup)
{
	struct port uart;

	port_open(&uart, PORT_UART);
	MUST(fchown(uart.fd, NOBODY, -1));
	MUST(ioctl(uart.fd, TIOCVHANGUP));
	become_nobody();
	if (open(uart.path, O_RDWR | O_NOCTTY | O_NONBLOCK) < 0)
		EXPECT_EQ(EPERM, errno);
	uart.fd = port_reopen(&uart, O_NONBLOCK);
	EXPECT_EQ(N_TTY, get_ldisc(uart.fd));
	EXPECT_TRUE(port_works(&uart));
}

/* What pam_tty_audit does. It holds for this process and its children. */
static void set_tty_audit(bool enabled)
{
	struct {
		struct nlmsghdr header;
		struct audit_tty_status status;
	} request = {
		{ sizeof(request), AUDIT_TTY_SET, NLM_F_REQUEST | NLM_F_ACK },
		{ .enabled = enabled },
	};
	struct {
		struct nlmsghdr header;
		struct nlmsgerr result;
	} reply;
	int audit = MUST(socket(AF_NETLINK, SOCK_RAW, NETLINK_AUDIT));

	MUST(send(audit, &request, sizeof(request), 0));
	MUST(recv(audit, &reply, sizeof(reply), 0));
	if (reply.header.nlmsg_type != NLMSG_ERROR || reply.result.error)
		fatal("AUDIT_TTY_SET gave %d", reply.result.error);
	close(audit);
}

static int read_error(int fd)
{
	char byte;

	return read(fd, &byte, 1) < 0 ? errno : 0;
}

TEST(audited_process_cannot_attach)
{
	struct port port;

	port_open_on(&port, PORT_PTY, N_TTY);
	set_tty_audit(true);
	EXPECT_EQ(EPERM, try_attach(&port));
	EXPECT_EQ(N_TTY, get_ldisc(port.fd));
	EXPECT_TRUE(port_works(&port));
}

TEST(audited_process_cannot_read_what_another_attached)
{
	static const char *const modes[] = { "sane", "-echo", "raw", "raw min 0", "extproc" };
	char buffer[8];
	struct iovec vector = { buffer, sizeof(buffer) };
	struct port port;
	int pipe_ends[2];

	MUST(pipe(pipe_ends));
	port_open(&port, PORT_PTY);
	for (size_t i = 0; i < ARRAY_SIZE(modes); i++) {
		port_stty(&port, modes[i]);
		TYPE(&port, "keys\n");
		if (!fork_tied()) {
			set_tty_audit(true);
			_exit(read_error(port.fd) != EPERM ||
			      readv(port.fd, &vector, 1) >= 0 || errno != EPERM ||
			      splice(port.fd, NULL, pipe_ends[1], NULL, 1, 0) >= 0);
		}
		EXPECT_EQ(0, child_wait(-1))
			TH_LOG("with %s", modes[i]);
		EXPECT_READ(&port, "keys\n");
	}
}

TEST(audited_process_cannot_read_after_a_hangup)
{
	struct port uart;

	port_open(&uart, PORT_UART);
	MUST(ioctl(uart.fd, TIOCVHANGUP));
	set_tty_audit(true);
	uart.fd = port_reopen(&uart, O_NONBLOCK);
	port_stty(&uart, "sane");
	TYPE(&uart, "keys\n");
	EXPECT_EQ(EPERM, read_error(uart.fd));

	/* The way out is open to it, and is audited. */
	set_ldisc(uart.fd, N_TTY);
	EXPECT_TRUE(port_works(&uart));
}

/* What a master reads is output, which n_tty does not record either. */
TEST(audited_process_may_use_a_pty_master)
{
	struct port master;

	set_tty_audit(true);
	port_open(&master, PORT_PTY_MASTER);
	TYPE(&master, "output");
	EXPECT_READ(&master, "output");
}

TEST_HARNESS_MAIN
