// SPDX-License-Identifier: GPL-2.0
/* What people run on serial ports, across the wired UARTs. */
#include <crypt.h>
#include <fcntl.h>
#include <sched.h>
#include <sys/mount.h>
#include <sys/stat.h>

#include "kselftest_harness.h"

#include "fatal.h"
#include "random.h"
#include "terminal.h"

#define PORT		(&self->port)
#define PASSWORD	"sesame"
#define FILE_SIZE	(1 << 20)

FIXTURE(serial) {
	struct port port;
};

FIXTURE_SETUP(serial)
{
	port_open(PORT, PORT_UART);
}

FIXTURE_TEARDOWN(serial)
{
	port_close(PORT);
}

static void cover_file(const char *path, const char *text)
{
	char cover[] = "/tmp/cover-XXXXXX";
	int fd = MUST(mkstemp(cover));

	MUST(dprintf(fd, "%s", text));
	MUST(fchmod(fd, 0644));
	close(fd);
	MUST(mount(cover, path, NULL, MS_BIND, NULL));
}

/* For this process and its children only. */
static void add_account(void)
{
	char shadow[256];

	MUST(unshare(CLONE_NEWNS));
	snprintf(shadow, sizeof(shadow), "tester:%s:::::::\n", crypt(PASSWORD, "$6$test$"));
	cover_file("/etc/shadow", shadow);
	cover_file("/etc/passwd", "root:*:0:0::/:/bin/sh\ntester:x:4000:4000::/tmp:/bin/dash\n");
	cover_file("/etc/profile", "PS1='" PROMPT "'\n");
}

static bool echo_is_off(struct port *port)
{
	int fd = port_reopen(port, O_NONBLOCK);
	struct termios termios;

	MUST(tcgetattr(fd, &termios));
	close(fd);
	return !(termios.c_lflag & ECHO);
}

static void log_in_and_out(struct __test_metadata *_metadata, struct port *port)
{
	pid_t getty;
	int fd;

	getty = fork_tied();
	if (!getty) {
		MUST(setsid());
		MUST(execl("/sbin/agetty", "agetty", "-L", "ttyS1", "115200", "vt100", NULL));
	}
	AWAIT(port, "login: ");
	ASSERT_TRUE(wait_until_asleep(getty));
	SEND(port, "tester\r");
	AWAIT(port, "Password: ");
	EXPECT_TRUE(echo_is_off(port));
	SEND(port, PASSWORD "x\177\r");
	AWAIT(port, PROMPT);

	fd = port_reopen(port, O_NONBLOCK);
	EXPECT_EQ(ldisc_under_test(), get_ldisc(fd));
	SEND(port, "echo user $(id -u) on $(tty)\r");
	AWAIT(port, "user 4000 on /dev/ttyS1");
	SEND(port, "exit\r");
	EXPECT_EQ(0, child_wait(getty));
	close(fd);
}

/*
 * agetty zeroes c_line, which names the discipline to use after a hangup. Some
 * logins hang the line up, and every logout does. Our descriptor holds the port.
 */
TEST_F_TIMEOUT(serial, login_stays_on_the_discipline, TIME_LIMIT)
{
	add_account();
	log_in_and_out(_metadata, PORT);
	log_in_and_out(_metadata, PORT);
}

static void write_random_file(const char *path)
{
	FILE *file = fopen(path, "w");
	struct random random = {};

	if (!file)
		fatal("creating %s", path);
	for (int i = 0; i < FILE_SIZE; i++)
		fputc(random_below(&random, 256), file);
	fclose(file);
}

TEST_F_TIMEOUT(serial, zmodem_carries_1_mib, TIME_LIMIT)
{
	char directory[] = "/tmp/zmodem-XXXXXX";

	ASSERT_NE(NULL, mkdtemp(directory));
	MUST(chdir(directory));
	write_random_file("data");
	set_ldisc(PORT->far, ldisc_under_test());
	port_stty(PORT, "raw");

	EXPECT_EQ(0, system("set -e; mkdir received\n"
			    "(cd received && rz -q <>/dev/ttyS1 >&0) &\n"
			    "sz -q data <>/dev/ttyS2 >&0\n"
			    "wait $!\n"
			    "sha256sum data | (cd received && sha256sum --quiet -c)"));
	EXPECT_EQ(ldisc_under_test(), get_ldisc(PORT->fd));
	EXPECT_EQ(ldisc_under_test(), get_ldisc(PORT->far));
}

TEST_HARNESS_MAIN
