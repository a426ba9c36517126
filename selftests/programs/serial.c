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
#define STILL_S		60
#define NO_TIME_LIMIT	(24 * 60 * 60)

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

static long long bytes_received(void)
{
	struct stat status;

	return stat("received/data", &status) ? 0 : status.st_size;
}

/* Waits for @child for as long as the file grows. Returns its status, or -1. */
static int status_once_received(pid_t child)
{
	long long seen = 0;
	int status;

	for (int still = 0; still < STILL_S; still++) {
		if (MUST(waitpid(child, &status, WNOHANG)))
			return status;
		if (bytes_received() != seen)
			still = 0;
		seen = bytes_received();
		sleep(1);
	}
	fprintf(stderr, "# the transfer stands still at %lld bytes\n", seen);
	return -1;
}

TEST_F_TIMEOUT(serial, zmodem_carries_1_mib, NO_TIME_LIMIT)
{
	char directory[] = "/tmp/zmodem-XXXXXX";
	pid_t transfer;

	ASSERT_NE(NULL, mkdtemp(directory));
	MUST(chdir(directory));
	write_random_file("data");
	set_ldisc(PORT->far, ldisc_under_test());
	port_stty(PORT, "raw");

	/* Without -O, each end gives up by the clock. It undoes an earlier -q. */
	transfer = fork_tied();
	if (!transfer)
		MUST(execl("/bin/sh", "sh", "-ec", "mkdir received\n"
			   "(cd received && rz -Oq <>/dev/ttyS1 >&0) &\n"
			   "sz -Oq data <>/dev/ttyS2 >&0\n"
			   "wait $!\n"
			   "cmp data received/data", NULL));
	EXPECT_EQ(0, status_once_received(transfer));
	EXPECT_EQ(ldisc_under_test(), get_ldisc(PORT->fd));
	EXPECT_EQ(ldisc_under_test(), get_ldisc(PORT->far));
}

TEST_HARNESS_MAIN
