// SPDX-License-Identifier: GPL-2.0
/* Bad user pointers give EFAULT, change nothing and leave no lock held. */
#include <fcntl.h>
#include <sys/mman.h>
#include <sys/syscall.h>
#include <sys/wait.h>

#include <kselftest_harness.h>

#include "control.h"
#include "expect.h"
#include "fatal.h"
#include "session.h"
#include "support.h"
#include "wait.h"

#define PAGE		4096
/* The tty core takes this much from the discipline before it tries to copy. */
#define CORE_CHUNK	64
#define LINE		300

/* The C library has the names of these requests, but not the structure. */
struct termios2 {
	char bytes[44];
};

#define GETS(name)	{ #name, name, true }
#define SETS(name)	{ #name, name, false }

static const struct request {
	const char *name;
	unsigned long number;
	bool writes;
} requests[] = {
	GETS(N_RING_GET_SETTINGS), SETS(N_RING_SET_SETTINGS), GETS(N_RING_GET_COUNTERS),
	GETS(N_RING_GET_FRAME_INFO), GETS(N_RING_GET_TERMINAL), GETS(FIONREAD), GETS(TIOCOUTQ),
	GETS(TCGETS), SETS(TCSETS), SETS(TCSETSW), SETS(TCSETSF),
	GETS(TCGETS2), SETS(TCSETS2), SETS(TCSETSW2), SETS(TCSETSF2),
	GETS(TCGETA), SETS(TCSETA), SETS(TCSETAW), SETS(TCSETAF),
	GETS(TIOCGLCKTRMIOS), SETS(TIOCSLCKTRMIOS), GETS(TIOCGSOFTCAR), SETS(TIOCSSOFTCAR),
	GETS(TIOCGETD), SETS(TIOCSETD),
};

FIXTURE(bad) {
	struct port port;
	char *read_only;
	char *edge;	/* writable before it, and nothing from it on */
};

FIXTURE_SETUP(bad)
{
	char *pages = mmap(NULL, 3 * PAGE, PROT_READ, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);

	MUST(mprotect(pages + PAGE, PAGE, PROT_READ | PROT_WRITE));
	MUST(mprotect(pages + 2 * PAGE, PAGE, PROT_NONE));
	self->read_only = pages;
	self->edge = pages + 2 * PAGE;
	port_open(&self->port, PORT_PTY);
}

FIXTURE_TEARDOWN(bad)
{
}

static void use_frames(struct port *port)
{
	port_stty(port, "raw");
	if (try_settings(port, port_ring_size(port), N_RING_FRAME_GAP_MIN_US))
		fatal("switching frames on");
}

TEST_F(bad, every_ioctl)
{
	void *const pointers[] = { NULL, self->edge, self->edge - 2, (void *)-PAGE,
				   self->read_only };
	struct port *port = &self->port;
	struct n_ring_settings before, after;

	/* There is no frame to tell of until one has been read. */
	use_frames(port);
	TYPE(port, "abc");
	ASSERT_TRUE(EVENTUALLY(port_readable(port)));
	ASSERT_TRUE(port_reads(port, 1, BYTES("a")));
	before = port_settings(port);

	for (const struct request *r = requests; r < requests + ARRAY_SIZE(requests); r++) {
		for (size_t i = 0; i < ARRAY_SIZE(pointers) - !r->writes; i++) {
			int error = ioctl(port->fd, r->number, pointers[i]) ? errno : 0;

			EXPECT_EQ(EFAULT, error)
				TH_LOG("%s with %p", r->name, pointers[i]);
		}
	}
	EXPECT_EQ(EFAULT, ioctl(port->fd, TIOCSTI, self->edge) ? errno : 0);

	after = port_settings(port);
	EXPECT_EQ(0, memcmp(&before, &after, sizeof(before)));
	EXPECT_READ(port, "bc");
	EXPECT_TRUE(port_works(port));
}

TEST_F(bad, every_control_ioctl)
{
	static const struct request controls[] = {
		GETS(N_RING_CTL_GET_RULES), SETS(N_RING_CTL_SET_RULES),
		GETS(N_RING_CTL_NEXT_TERMINAL), GETS(N_RING_CTL_GET_TERMINAL),
		SETS(N_RING_CTL_SET_SETTINGS), SETS(N_RING_CTL_DETACH), SETS(N_RING_CTL_WATCH),
	};
	void *const pointers[] = { NULL, self->edge, self->edge - 2, (void *)-PAGE };
	struct n_ring_request *request = (void *)(self->edge - PAGE);
	struct n_ring_rule kept[2];

	SET_RULES(DEVICE_RULE("ttyUSB7"));
	for (size_t i = 0; i < ARRAY_SIZE(pointers); i++) {
		struct n_ring_rules rules = { .rules = (uintptr_t)pointers[i], .count = 1 };

		for (const struct request *r = controls; r < controls + ARRAY_SIZE(controls); r++) {
			EXPECT_EQ(-EFAULT, control_call(r->number, pointers[i]))
				TH_LOG("%s with %p", r->name, pointers[i]);
		}
		EXPECT_EQ(-EFAULT, control_call(N_RING_CTL_SET_RULES, &rules));
		EXPECT_EQ(-EFAULT, control_call(N_RING_CTL_GET_RULES, &rules));
	}

	/* Good requests, whose answers cannot be written. */
	*request = (struct n_ring_request){ .node = MUST(open(self->port.path, O_PATH)) };
	MUST(mprotect(request, PAGE, PROT_READ));
	EXPECT_EQ(-EFAULT, control_call(N_RING_CTL_GET_TERMINAL, request));
	EXPECT_EQ(-EFAULT, control_call(N_RING_CTL_NEXT_TERMINAL, request));
	EXPECT_EQ(-EFAULT, control_call(N_RING_CTL_GET_RULES, self->read_only));

	EXPECT_EQ(1, rules_get(kept, ARRAY_SIZE(kept)).count);
	EXPECT_STREQ("ttyUSB7", kept[0].device);
	rules_clear();
	EXPECT_EQ(ldisc_under_test(), get_ldisc(self->port.fd));
	EXPECT_TRUE(port_works(&self->port));
}

TEST_F(bad, read_of_a_watcher_loses_no_event)
{
	struct n_ring_watch watch = { .name = "ttyS1", .node = -1 };
	int events = MUST(control_call(N_RING_CTL_WATCH, &watch));
	struct n_ring_event event;
	struct port uart;

	port_open(&uart, PORT_UART);
	EXPECT_EQ(EFAULT, syscall(SYS_read, events, self->edge, PAGE) < 0 ? errno : 0);
	EXPECT_EQ(EFAULT, syscall(SYS_read, events, self->read_only, PAGE) < 0 ? errno : 0);
	ASSERT_EQ(sizeof(event), read(events, &event, sizeof(event)));
	EXPECT_EQ(N_RING_EVENT_OPEN, event.type);
	EXPECT_TRUE(port_works(&uart));
	port_close(&uart);
}

static struct bytes line(void)
{
	struct bytes text = bytes_text(LINE);

	((char *)text.data)[LINE - 1] = '\n';
	return text;
}

/* A read whose buffer ends early returns what fitted, and the core loses one chunk at most. */
static void fault_at_each_depth(struct __test_metadata *_metadata, FIXTURE_DATA(bad) * self)
{
	static const int depths[] = { 0, 1, CORE_CHUNK - 1, CORE_CHUNK, CORE_CHUNK + 1, LINE - 1 };
	struct port *port = &self->port;
	struct bytes text = line(), rest;

	for (size_t i = 0; i < ARRAY_SIZE(depths); i++) {
		char *buffer = self->edge - depths[i];
		ssize_t got;

		port_type(port, text);
		ASSERT_TRUE(EVENTUALLY(port_readable(port) == LINE));
		got = syscall(SYS_read, port->fd, buffer, PAGE);
		ASSERT_TRUE(got < 0 ? errno == EFAULT : got && got <= depths[i]);
		got = got < 0 ? 0 : got;
		EXPECT_EQ(0, memcmp(buffer, text.data, got));

		rest = port_input(port);
		ASSERT_LT(got + rest.len, LINE);
		ASSERT_GE(got + rest.len + CORE_CHUNK, LINE);
		EXPECT_EQ(0, memcmp(rest.data, text.data + LINE - rest.len, rest.len));
	}
	EXPECT_TRUE(port_works(port));
}

TEST_F(bad, read_of_a_line)
{
	fault_at_each_depth(_metadata, self);
}

TEST_F(bad, raw_read)
{
	port_stty(&self->port, "raw");
	fault_at_each_depth(_metadata, self);
}

TEST_F(bad, read_short_of_vmin)
{
	port_stty(&self->port, "raw min 255");
	fault_at_each_depth(_metadata, self);
}

TEST_F(bad, read_of_a_frame)
{
	use_frames(&self->port);
	fault_at_each_depth(_metadata, self);
}

/* It has to return at its fault, and not wait for the rest of VMIN. */
TEST_F(bad, read_that_slept)
{
	struct port *port = &self->port;
	int fd = port_reopen(port, 0);
	pid_t reader;

	port_stty(port, "raw min 255");
	reader = fork_tied();
	if (!reader)
		_exit(syscall(SYS_read, fd, self->read_only, PAGE) < 0 ? errno : 0);
	ASSERT_TRUE(wait_until_asleep(reader));
	port_type(port, bytes_text(CORE_CHUNK));
	EXPECT_EQ(W_EXITCODE(EFAULT, 0), child_wait(reader));
	EXPECT_TRUE(port_works(port));
}

TEST_F(bad, read_in_packet_mode)
{
	struct port master;
	int on = 1;

	port_open(&master, PORT_PTY_MASTER);
	MUST(ioctl(master.fd, TIOCPKT, &on));
	MUST(tcflush(master.far, TCIFLUSH));
	EXPECT_EQ(EFAULT, syscall(SYS_read, master.fd, self->edge, PAGE) < 0 ? errno : 0);
	TYPE(&master, "lost");
	EXPECT_EQ(EFAULT, syscall(SYS_read, master.fd, self->edge, PAGE) < 0 ? errno : 0);
	TYPE(&master, "next");
	EXPECT_READ(&master, "\0next");
}

TEST_F(bad, write)
{
	EXPECT_EQ(EFAULT, syscall(SYS_write, self->port.fd, self->edge, 1) < 0 ? errno : 0);
	EXPECT_SCREEN(&self->port, "");
	EXPECT_TRUE(port_works(&self->port));
}

TEST_HARNESS_MAIN
