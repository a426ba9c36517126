// SPDX-License-Identifier: GPL-2.0
/*
 * Fails each allocation of a call in turn. Needs the debug kernel, one CPU, and
 * ring_size=4096, at which attaching has no vmalloc() to fall back on.
 */
#include <fcntl.h>
#include <glob.h>

#include <kselftest_harness.h>

#include "expect.h"
#include "fatal.h"
#include "support.h"

#define FAILSLAB	"/sys/kernel/debug/failslab"
#define FAIL_PAGES	"/sys/kernel/debug/fail_page_alloc"
#define THREAD		"/proc/thread-self"
#define FRAMES_ORDER	"3"
#define GAP_US		1000
#define TIMEOUT_S	200

FIXTURE(failing) {
	struct port port;
	int fail_nth, make_it_fail;
	unsigned int nth, refusals;
	const char *slab_faults;
	bool injected;
};

/* Ours, and vmalloc()'s. The checkers' own allocations would make the count vary. */
static void choose_caches(void)
{
	glob_t caches;

	if (glob("/sys/kernel/slab/{kmalloc-cg-*,vmap_area}", GLOB_BRACE, NULL, &caches))
		fatal("finding the slab caches");
	for (size_t i = 0; i < caches.gl_pathc; i++)
		file_write(caches.gl_pathv[i], "failslab", "1");
	globfree(&caches);
	file_write(FAILSLAB, "cache-filter", "Y");
}

FIXTURE_SETUP(failing)
{
	choose_caches();
	file_write(FAILSLAB, "ignore-gfp-wait", "N");
	file_write(FAILSLAB, "verbose", "0");
	file_write(FAILSLAB, "task-filter", "Y");
	file_write(FAILSLAB, "probability", "100");
	file_write(FAIL_PAGES, "ignore-gfp-wait", "N");
	file_write(FAIL_PAGES, "verbose", "0");
	/* Fewer pages may be refilling a slab. */
	file_write(FAIL_PAGES, "min-order", "4");
	file_write("/sys/kernel/debug/fail_usercopy", "verbose", "0");
	self->fail_nth = MUST(open(THREAD "/fail-nth", O_RDWR));
	self->make_it_fail = MUST(open(THREAD "/make-it-fail", O_WRONLY));
}

FIXTURE_TEARDOWN(failing)
{
	file_write(FAILSLAB, "probability", "0");
}

/*
 * fail-nth alone would not do, as kvmalloc() then falls back on vmalloc(). So
 * one slab allocation fails as well, unless the nth was itself that one.
 */
static void arm(FIXTURE_DATA(failing) * self)
{
	char text[16];
	int length = snprintf(text, sizeof(text), "%u", ++self->nth);

	file_write(FAILSLAB, "times", self->slab_faults ?: "1");
	MUST(write(self->make_it_fail, "1", 1));
	MUST(write(self->fail_nth, text, length));
}

/* Returns @error, which is what the call under test gave. */
static int disarm(FIXTURE_DATA(failing) * self, int error)
{
	char left[16];

	/* Copies to and from user space count too, so the fault may land here. */
	self->injected = pread(self->fail_nth, left, sizeof(left), 0) > 0 && left[0] == '0';
	while (write(self->fail_nth, "0", 1) < 0)
		;
	MUST(write(self->make_it_fail, "0", 1));
	self->refusals += error == ENOMEM;
	return error;
}

/* The first fault of a call is in fetching its argument. */
static bool is_clean_refusal(FIXTURE_DATA(failing) * self, int error)
{
	return self->injected && (error == ENOMEM || (error == EFAULT && self->nth == 1));
}

static void expect_refusals(struct __test_metadata *_metadata, FIXTURE_DATA(failing) * self,
			    unsigned int at_least)
{
	printf("# %u faults, %u of them gave ENOMEM\n", self->nth - 1, self->refusals);
	EXPECT_GE(self->refusals, at_least);
}

/* The port, its stage, the checkpoints, and two rings with their marks. */
TEST_F_TIMEOUT(failing, attach, TIMEOUT_S)
{
	struct port *port = &self->port;

	do {
		int error;

		port_open_on(port, PORT_PTY, N_TTY);
		arm(self);
		error = disarm(self, try_attach(port));
		ASSERT_TRUE(!error || is_clean_refusal(self, error));
		ASSERT_EQ(error ? N_TTY : ldisc_under_test(), get_ldisc(port->fd));
		ASSERT_TRUE(port_works(port));
		ASSERT_EQ(0, try_attach(port));
		ASSERT_TRUE(port_works(port));
		port_close(port);
	} while (self->injected);
	expect_refusals(_metadata, self, 7);
}

/* After a hangup it is open() that attaches. */
TEST_F_TIMEOUT(failing, open_after_hangup, TIMEOUT_S)
{
	struct port *port = &self->port;

	port_open(port, PORT_UART);
	do {
		int hung_up = port->fd, error;

		MUST(ioctl(hung_up, TIOCVHANGUP));
		arm(self);
		port->fd = open(port->path, O_RDWR | O_NOCTTY | O_NONBLOCK);
		error = disarm(self, port->fd < 0 ? errno : 0);
		ASSERT_TRUE(!error || is_clean_refusal(self, error));
		if (error)
			port->fd = port_reopen(port, O_NONBLOCK);
		close(hung_up);
		ASSERT_EQ(ldisc_under_test(), get_ldisc(port->fd));
		ASSERT_TRUE(port_works(port));
	} while (self->injected);
	expect_refusals(_metadata, self, 7);
}

/* With a line, half a line and their echo all waiting. */
static void change_settings(struct __test_metadata *_metadata, FIXTURE_DATA(failing) * self,
			    unsigned int ring_size, unsigned int gap_us)
{
	struct port *port = &self->port;

	do {
		struct n_ring_settings after;
		int error;

		port_open(port, PORT_PTY);
		port_resize_ring(port, 8 * KIB);
		MUST(tcflow(port->fd, TCOOFF));
		TYPE(port, "one\ntw");
		arm(self);
		error = disarm(self, try_settings(port, ring_size, gap_us));
		ASSERT_TRUE(!error || is_clean_refusal(self, error));

		after = port_settings(port);
		ASSERT_EQ(error ? 8 * KIB : ring_size, after.ring_size);
		ASSERT_EQ(error ? 0 : gap_us, after.frame_gap_us);
		MUST(tcflow(port->fd, TCOON));
		TYPE(port, "o\n");
		EXPECT_READ(port, "one\n");
		EXPECT_READ(port, "two\n");
		EXPECT_SCREEN(port, "one\r\ntwo\r\n");
		ASSERT_EQ(0, try_settings(port, ring_size, gap_us));
		port_close(port);
	} while (self->injected);
}

TEST_F_TIMEOUT(failing, shrink, TIMEOUT_S)
{
	change_settings(_metadata, self, 4 * KIB, 0);
	expect_refusals(_metadata, self, 5);
}

TEST_F_TIMEOUT(failing, grow, TIMEOUT_S)
{
	/* At this size vmalloc() tries twice, first with huge pages. */
	self->slab_faults = "2";
	change_settings(_metadata, self, 2 * MIB, 0);
	expect_refusals(_metadata, self, 5);
}

TEST_F_TIMEOUT(failing, frames, TIMEOUT_S)
{
	file_write(FAIL_PAGES, "min-order", FRAMES_ORDER);
	change_settings(_metadata, self, 8 * KIB, GAP_US);
	expect_refusals(_metadata, self, 1);
}

TEST_F_TIMEOUT(failing, resize_and_frames_together, TIMEOUT_S)
{
	file_write(FAIL_PAGES, "min-order", FRAMES_ORDER);
	change_settings(_metadata, self, 4 * KIB, GAP_US);
	expect_refusals(_metadata, self, 2);
}

TEST_HARNESS_MAIN
