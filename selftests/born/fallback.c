// SPDX-License-Identifier: GPL-2.0
/* Fails each allocation of an open, or of setting rules, in turn. Needs the debug kernel. */
#include <glob.h>

#include <kselftest_harness.h>

#include "born.h"

#define FAILSLAB	"/sys/kernel/debug/failslab"
#define TIMEOUT_S	200

/* With every setting that takes memory. */
#define HUNGRY	.settings = { N_RING_DROP_OWN_ECHO, .frame_gap_us = 1000, .turnaround_us = 1 }

struct tally {
	unsigned int faults, refusals, fallbacks;
};

static int fail_nth;

/* Only kmalloc()'s caches: the checkers' own allocations would make the count vary. */
static void choose_caches(const char *choice)
{
	glob_t caches;

	if (glob("/sys/kernel/slab/kmalloc-*", 0, NULL, &caches))
		fatal("finding the slab caches");
	for (size_t i = 0; i < caches.gl_pathc; i++)
		file_write(caches.gl_pathv[i], "failslab", choice);
	globfree(&caches);
}

static void arm(unsigned int nth)
{
	char text[16];

	MUST(write(fail_nth, text, snprintf(text, sizeof(text), "%u", nth)));
}

/* Whether the fault was injected. Copies count too, so it may land in here. */
static bool disarm(void)
{
	char left[16];
	bool injected = pread(fail_nth, left, sizeof(left), 0) > 0 && left[0] == '0';

	while (write(fail_nth, "0", 1) < 0)
		;
	return injected;
}

FIXTURE(failing) {};

FIXTURE_SETUP(failing)
{
	choose_caches("1");
	file_write(FAILSLAB, "cache-filter", "Y");
	file_write(FAILSLAB, "ignore-gfp-wait", "N");
	file_write(FAILSLAB, "verbose", "0");
	/* A cache's refill would take the fault now and then, and an allocation be skipped. */
	file_write("/sys/kernel/debug/fail_page_alloc", "min-order", "64");
	file_write("/sys/kernel/debug/fail_usercopy", "verbose", "0");
	fail_nth = MUST(open("/proc/thread-self/fail-nth", O_RDWR));
}

FIXTURE_TEARDOWN_PARENT(failing)
{
	choose_caches("0");
	rules_clear();
}

/* Passes a line through both ends, and counts those that are on n_tty. */
static unsigned int try_pty(struct __test_metadata *_metadata, int master)
{
	struct port port = { .kind = PORT_PTY, .far = master };
	unsigned int on_n_tty;

	MUST(unlockpt(master));
	port.fd = MUST(ioctl(master, TIOCGPTPEER, OPEN_FLAGS));
	TYPE(&port, "works\n");
	EXPECT_READ(&port, "works\n");
	EXPECT_SCREEN(&port, "works\r\n");
	on_n_tty = (get_ldisc(port.fd) == N_TTY) + (get_ldisc(master) == N_TTY);
	close(port.fd);
	return on_n_tty;
}

static struct tally fail_each_of_a_new_pty(struct __test_metadata *_metadata)
{
	struct tally tally = {};
	bool injected;

	do {
		int master;

		wait_for_workers();
		arm(++tally.faults);
		master = open("/dev/ptmx", OPEN_FLAGS);
		injected = disarm();
		if (master < 0)
			tally.refusals++;
		else
			tally.fallbacks += try_pty(_metadata, master);
		close(master);
	} while (injected);
	return tally;
}

/* The tty core's own allocations still fail the open, but no longer the discipline's. */
TEST_F_TIMEOUT(failing, a_new_pty_gets_n_tty, TIMEOUT_S)
{
	struct tally n_tty = fail_each_of_a_new_pty(_metadata), born;
	__u64 counted = rules_get(NULL, 0).fallbacks;

	SET_RULES(CLASS_RULE(PTY, HUNGRY));
	born = fail_each_of_a_new_pty(_metadata);
	printf("# n_tty: %u faults failed %u opens; n_ring: %u failed %u, with %u fallbacks\n",
	       n_tty.faults - 1, n_tty.refusals, born.faults - 1, born.refusals, born.fallbacks);
	EXPECT_LT(born.refusals, n_tty.refusals);
	EXPECT_GE(born.fallbacks, 2);
	EXPECT_EQ(born.fallbacks, rules_get(NULL, 0).fallbacks - counted);
}

/* On the way back from another discipline, every allocation that can fail is ours. */
TEST_F_TIMEOUT(failing, choosing_never_fails, TIMEOUT_S)
{
	__u64 counted = rules_get(NULL, 0).fallbacks;
	unsigned int nth = 0, fallbacks = 0;
	struct port port;
	bool injected;

	port_open_by_rules(&port, PORT_UART);
	SET_RULES(CLASS_RULE(SERIAL, HUNGRY));
	do {
		int error;

		set_ldisc(port.fd, N_NULL);
		arm(++nth);
		error = ioctl(port.fd, TIOCSETD, &(int){ N_TTY }) ? errno : 0;
		injected = disarm();
		if (error == EFAULT)
			continue;
		ASSERT_EQ(0, error);
		fallbacks += get_ldisc(port.fd) == N_TTY;
		TYPE(&port, "works\n");
		EXPECT_READ(&port, "works\n");
		MUST(tcdrain(port.fd));
		EXPECT_SCREEN(&port, "works\r\n");
	} while (injected);
	printf("# %u faults, %u fallbacks\n", nth - 1, fallbacks);
	EXPECT_EQ(LDISC_BORN, get_ldisc(port.fd));
	EXPECT_GE(fallbacks, 3);
	EXPECT_EQ(fallbacks, rules_get(NULL, 0).fallbacks - counted);
}

/* On n_tty the open would reset the device. */
TEST_F_TIMEOUT(failing, no_dtr_rts_refuses_the_open_instead, TIMEOUT_S)
{
	unsigned int nth = 0;
	struct port port;
	bool injected;

	port_open_by_rules(&port, PORT_UART);
	port_stty(&port, "hupcl");
	port_close(&port);
	SET_RULES(CLASS_RULE(SERIAL, .flags = N_RING_RULE_NO_DTR_RTS, HUNGRY));
	do {
		int fd;

		arm(++nth);
		fd = open(UART, OPEN_FLAGS);
		injected = disarm();
		EXPECT_FALSE(uart_has_dtr());
		close(fd);
	} while (injected);
	EXPECT_LT(4, nth);
}

static void fail_each_of_setting(struct __test_metadata *_metadata, unsigned int rules_before)
{
	struct n_ring_rule rules[] = { CLASS_RULE(PTY), DEVICE_RULE(NEAR_UART_NAME) };
	struct n_ring_rules all = { .rules = (unsigned long)rules, .count = COUNT_OF(rules) };
	int control = MUST(open(N_RING_CONTROL_PATH, O_RDWR));
	unsigned int nth = 0, refusals = 0;
	bool injected;

	do {
		int error;

		rules_set(rules + 1, rules_before);
		arm(++nth);
		error = ioctl(control, N_RING_CTL_SET_RULES, &all) ? errno : 0;
		injected = disarm();
		refusals += error == ENOMEM;
		EXPECT_TRUE(!error || error == ENOMEM || error == EFAULT);
		EXPECT_EQ(error ? rules_before : COUNT_OF(rules), rules_get(NULL, 0).count);
		EXPECT_EQ(error ? N_TTY : LDISC_BORN, new_pty_ldisc());
	} while (injected);
	EXPECT_LT(0, refusals);
}

TEST_F_TIMEOUT(failing, rules_are_set_whole_or_not_at_all, TIMEOUT_S)
{
	fail_each_of_setting(_metadata, 0);
	fail_each_of_setting(_metadata, 1);
}

TEST_HARNESS_MAIN
