// SPDX-License-Identifier: GPL-2.0
/* privileged_only refuses users. Tty auditing refuses nobody, and no read escapes it. */
#include <fcntl.h>
#include <sched.h>
#include <sys/uio.h>

#include <kselftest_harness.h>

#include "audit_log.h"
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

FIXTURE(audited) {};

FIXTURE_SETUP(audited)
{
	audit_start();
	audit_enable(true);
	audit_keystrokes(true, true);
}

FIXTURE_TEARDOWN(audited)
{
	audit_enable(false);
}

/* "keys\n", once. */
static bool keys_were_recorded(void)
{
	const char *records = audit_records(), *data = strstr(records, " data=6B6579730A");

	if (data && !strstr(data + 1, " data="))
		return true;
	printf("# the records were: %s\n", records);
	return false;
}

TEST_F(audited, process_may_attach)
{
	struct port port;

	port_open_on(&port, PORT_PTY, N_TTY);
	EXPECT_EQ(0, try_attach(&port));
	EXPECT_EQ(ldisc_under_test(), get_ldisc(port.fd));
	TYPE(&port, "keys\n");
	EXPECT_READ(&port, "keys\n");
	EXPECT_TRUE(keys_were_recorded());
}

static ssize_t by_read(int fd)
{
	char buffer[8];

	return read(fd, buffer, sizeof(buffer));
}

static ssize_t by_readv(int fd)
{
	char buffer[8];
	struct iovec halves[] = { { buffer, 2 }, { buffer + 2, 6 } };

	return readv(fd, halves, 2);
}

/* Some kernels cannot splice from a terminal. */
static ssize_t by_splice(int fd)
{
	int ends[2];
	ssize_t got;

	MUST(pipe(ends));
	got = splice(fd, NULL, ends[1], NULL, 8, 0);
	return got < 0 && errno == EINVAL ? by_read(fd) : got;
}

static ssize_t (*const ways[])(int) = { by_read, by_readv, by_splice };

TEST_F(audited, process_is_recorded_however_it_reads)
{
	static const char *const modes[] = { "sane", "-echo", "raw", "raw min 0", "extproc" };
	struct port port;

	port_open(&port, PORT_PTY);
	for (size_t i = 0; i < ARRAY_SIZE(modes); i++) {
		port_stty(&port, modes[i]);
		for (size_t way = 0; way < ARRAY_SIZE(ways); way++) {
			TYPE(&port, "keys\n");
			EXPECT_EQ(5, ways[way](port.fd));
			EXPECT_TRUE(keys_were_recorded())
				TH_LOG("with %s, in way %zu", modes[i], way);
		}
	}
}

TEST_F(audited, process_is_recorded_after_a_hangup)
{
	struct port uart;

	port_open(&uart, PORT_UART);
	MUST(ioctl(uart.fd, TIOCVHANGUP));
	uart.fd = port_reopen(&uart, O_NONBLOCK);
	EXPECT_EQ(ldisc_under_test(), get_ldisc(uart.fd));
	port_stty(&uart, "sane");
	TYPE(&uart, "keys\n");
	EXPECT_READ(&uart, "keys\n");
	EXPECT_TRUE(keys_were_recorded());
}

/* What a master reads is output, which n_tty does not record either. */
TEST_F(audited, process_is_not_recorded_on_a_pty_master)
{
	struct port master;

	port_open(&master, PORT_PTY_MASTER);
	TYPE(&master, "output\n");
	EXPECT_READ(&master, "output\n");
	EXPECT_STREQ("", audit_records());
}

TEST_HARNESS_MAIN
