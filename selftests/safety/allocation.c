// SPDX-License-Identifier: GPL-2.0
/*
 * Fails each allocation of a call in turn, and all of those that grow a port.
 * Needs the debug kernel and one CPU.
 */
#include <fcntl.h>
#include <glob.h>

#include <kselftest_harness.h>

#include "expect.h"
#include "fatal.h"
#include "starved.h"
#include "support.h"

#define FAILSLAB	"/sys/kernel/debug/failslab"
#define FAIL_PAGES	"/sys/kernel/debug/fail_page_alloc"
#define SLABS		"/sys/kernel/slab/"
#define THREAD		"/proc/thread-self"
/* Of the frame table, and of a 32 KiB ring. */
#define LARGE_ORDER	"3"
#define LIMIT		(64 * KIB)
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
#define OUR_CACHES	SLABS "{nring_port,kmalloc-cg-*,vmap_area}"
/* Those of the marks of the first sizes that a queue can grow to. */
#define GROWTH_CACHES	SLABS "kmalloc-cg-{1k,2k}"

static void mark_caches(const char *pattern, const char *failing)
{
	glob_t caches;

	if (glob(pattern, GLOB_BRACE, NULL, &caches))
		fatal("finding the slab caches");
	for (size_t i = 0; i < caches.gl_pathc; i++)
		file_write(caches.gl_pathv[i], "failslab", failing);
	globfree(&caches);
	file_write(FAILSLAB, "cache-filter", "Y");
}

FIXTURE_SETUP(failing)
{
	mark_caches(OUR_CACHES, "1");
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
 * later slab allocations fail as well: all of them, unless the test says how many.
 */
static void arm(FIXTURE_DATA(failing) * self)
{
	char text[16];
	int length = snprintf(text, sizeof(text), "%u", ++self->nth);

	file_write(FAILSLAB, "times", self->slab_faults ?: "-1");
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
	printf("# %u faults, %u of them found no memory\n", self->nth - 1, self->refusals);
	EXPECT_GE(self->refusals, at_least);
}

/* The port, its ring and its echo queue. */
TEST_F_TIMEOUT(failing, attach, TIMEOUT_S)
{
	struct port *port = &self->port;

	/* The tty core needs memory to go back to n_tty. */
	self->slab_faults = "1";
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
	expect_refusals(_metadata, self, 3);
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
	expect_refusals(_metadata, self, 3);
}

/* Leaves both queues at their limit, and empty. */
static void grow_fully(struct port *port)
{
	MUST(tcflow(port->fd, TCOOFF));
	port_type(port, bytes_repeat('x', LIMIT / 2 + 1));
	port_stty(port, "-icanon");
	MUST(tcflow(port->fd, TCOON));
	if (!port_works(port) || port_counters(port).ring_allocated != LIMIT)
		fatal("growing a ring");
}

static int try_change(struct port *port, const struct n_ring_settings *settings)
{
	return ioctl(port->fd, N_RING_SET_SETTINGS, settings) ? errno : 0;
}

/* On a grown port, with a line, half a line and their echo all waiting. */
static void change_settings(struct __test_metadata *_metadata, FIXTURE_DATA(failing) * self,
			    struct n_ring_settings wanted)
{
	struct port *port = &self->port;

	wanted.vtime_unit_us = N_RING_VTIME_UNIT_MAX_US;
	file_write(FAIL_PAGES, "min-order", LARGE_ORDER);
	do {
		struct n_ring_settings before, after;
		int error;

		port_open(port, PORT_PTY);
		before = port_settings(port);
		grow_fully(port);
		MUST(tcflow(port->fd, TCOOFF));
		TYPE(port, "one\ntw");
		arm(self);
		error = disarm(self, try_change(port, &wanted));
		ASSERT_TRUE(!error || is_clean_refusal(self, error));

		after = port_settings(port);
		ASSERT_EQ(0, memcmp(&after, error ? &before : &wanted, sizeof(after)));
		ASSERT_LE(port_counters(port).ring_allocated, after.ring_size);
		TYPE(port, "o\n");
		MUST(tcflow(port->fd, TCOON));
		EXPECT_READ(port, "one\n");
		EXPECT_READ(port, "two\n");
		EXPECT_SCREEN(port, "one\r\ntwo\r\n");
		ASSERT_EQ(0, try_change(port, &wanted));
		port_close(port);
	} while (self->injected);
}

/* The checkpoints, and two rings with their marks. */
TEST_F_TIMEOUT(failing, shrink, TIMEOUT_S)
{
	change_settings(_metadata, self, (struct n_ring_settings){ .ring_size = LIMIT / 2 });
	expect_refusals(_metadata, self, 5);
}

TEST_F_TIMEOUT(failing, shrinking_to_the_least_needs_no_memory, TIMEOUT_S)
{
	change_settings(_metadata, self, (struct n_ring_settings){ .ring_size = N_RING_SIZE_MIN });
	EXPECT_EQ(0, self->refusals);
}

TEST_F_TIMEOUT(failing, raising_the_limit_needs_no_memory, TIMEOUT_S)
{
	change_settings(_metadata, self, (struct n_ring_settings){ .ring_size = 2 * MIB });
	EXPECT_EQ(0, self->refusals);
}

TEST_F_TIMEOUT(failing, frames, TIMEOUT_S)
{
	change_settings(_metadata, self,
			(struct n_ring_settings){ .ring_size = LIMIT, .frame_gap_us = GAP_US });
	expect_refusals(_metadata, self, 1);
}

TEST_F_TIMEOUT(failing, shrink_frames_and_own_echo_together, TIMEOUT_S)
{
	change_settings(_metadata, self, (struct n_ring_settings){
		.flags = N_RING_DROP_OWN_ECHO, .ring_size = LIMIT / 2, .frame_gap_us = GAP_US,
	});
	expect_refusals(_metadata, self, 8);
}

/* TIOCSTI has the caller grow the ring. n_tty would have no room for this key. */
TEST_F_TIMEOUT(failing, growth_for_an_injected_key, TIMEOUT_S)
{
	struct bytes line = bytes_text(N_TTY_RING_SIZE);
	struct port *port = &self->port;

	do {
		struct n_ring_counters counters;
		int error;

		port_open(port, PORT_PTY);
		port_stty(port, "-echo");
		port_type(port, bytes_of(line.data, line.len - 1));
		ASSERT_EQ(N_RING_SIZE_MIN, port_counters(port).ring_allocated);
		arm(self);
		error = disarm(self, ioctl(port->fd, TIOCSTI, line.data + line.len - 1) ? errno : 0);
		ASSERT_TRUE(!error || (error == EFAULT && self->nth == 1));

		counters = port_counters(port);
		ASSERT_EQ(counters.growth_failures, counters.input_dropped);
		self->refusals += counters.growth_failures;
		TYPE(port, "\004");
		ASSERT_TRUE(port_reads(port, LIMIT,
				       bytes_of(line.data, line.len - !!error - counters.input_dropped)));
		ASSERT_TRUE(grows_again(port));
		port_close(port);
	} while (self->injected);
	expect_refusals(_metadata, self, 3);
}

/* Long output is rendered in a larger buffer, if there is one. */
TEST_F_TIMEOUT(failing, growth_for_output, TIMEOUT_S)
{
	struct bytes text = bytes_text(2000);
	struct port *port = &self->port;

	do {
		ssize_t sent;

		port_open(port, PORT_PTY);
		/* The tty core gets its own buffers. */
		port_stty(port, "-opost");
		port_print(port, text);
		ASSERT_TRUE(port_shows(port, text));
		port_stty(port, "opost");
		arm(self);
		sent = write(port->fd, text.data, text.len);
		if (disarm(self, sent < 0 ? errno : 0) != EFAULT)
			ASSERT_EQ(text.len, sent);
		ASSERT_TRUE(port_shows(port, bytes_of(text.data, sent < 0 ? 0 : sent)));
		self->refusals += !!port_counters(port).growth_failures;
		port_close(port);
	} while (self->injected);
	expect_refusals(_metadata, self, 1);
}

TEST_F_TIMEOUT(failing, growth_in_the_worker, TIMEOUT_S)
{
	struct port *port = &self->port;

	port_open(port, PORT_PTY);
	mark_caches(OUR_CACHES, "0");
	mark_caches(GROWTH_CACHES, "1");
	file_write(FAILSLAB, "times", "-1");
	file_write(FAILSLAB, "task-filter", "N");
	EXPECT_TRUE(pushes_back(port));
	EXPECT_TRUE(keeps_the_start_of_a_long_line(port));
	EXPECT_TRUE(holds_echo(port));
	EXPECT_EQ(N_RING_SIZE_MIN, port_counters(port).ring_allocated);
	EXPECT_GT(port_counters(port).growth_failures, 0);

	file_write(FAILSLAB, "probability", "0");
	EXPECT_TRUE(grows_again(port));
}

TEST_HARNESS_MAIN
