// SPDX-License-Identifier: GPL-2.0
/* Changing the size of a live port's ring. */
#include <fcntl.h>
#include <sched.h>
#include <sys/syscall.h>
#include <sys/wait.h>

#include <linux/capability.h>

#include "random.h"
#include "settings.h"

static void drop_capability(int capability)
{
	struct __user_cap_header_struct header = { .version = _LINUX_CAPABILITY_VERSION_3 };
	struct __user_cap_data_struct sets[2];

	MUST(syscall(SYS_capget, &header, sets));
	sets[CAP_TO_INDEX(capability)].effective &= ~CAP_TO_MASK(capability);
	MUST(syscall(SYS_capset, &header, sets));
}

static struct bytes line_of(size_t len)
{
	struct bytes line = bytes_text(len);

	((char *)line.data)[len - 1] = '\n';
	return line;
}

TEST(grown_ring_holds_a_longer_line)
{
	struct bytes line = line_of(200000);
	struct port port;

	port_open(&port, PORT_PTY);
	port_stty(&port, "-echo");
	port_type(&port, bytes_of(line.data, 60000));
	SET(&port, ring_size, 256 << 10);
	port_type(&port, bytes_of(line.data + 60000, line.len - 60000));
	EXPECT_TRUE(port_reads(&port, line.len, line));
}

TEST(lines_ends_of_file_and_editing_survive)
{
	static const unsigned int sizes[] = { 4096, 1 << 20, 8192, 16 << 20, 4096 };
	struct port port;

	port_open(&port, PORT_PTY);
	for (size_t i = 0; i < ARRAY_SIZE(sizes); i++) {
		TYPE(&port, "one\ntwo\4\4three\na\tb\26");
		EXPECT_TRUE(port_reads(&port, 2, BYTES("on")));
		port_screen(&port);

		SET(&port, ring_size, sizes[i]);
		TYPE(&port, "\3\177\177\177c\n");
		EXPECT_SCREEN(&port, "^C\b \b\b \b\b \b\b\b\b\b\b\b\bc\r\n");
		EXPECT_READ(&port, "e\n");
		EXPECT_READ(&port, "two");
		EXPECT_READ(&port, "");
		EXPECT_READ(&port, "three\n");
		EXPECT_READ(&port, "ac\n");
	}
}

TEST(random_resizes_lose_nothing)
{
	struct bytes text = bytes_text(300000);
	struct random random = { 1 };
	size_t sent = 0, taken = 0;
	struct port port;

	port_open(&port, PORT_PTY);
	port_stty(&port, "raw");
	while (sent + 3000 < text.len) {
		size_t len = random_between(&random, 1, 3000);
		unsigned int size = 4096 << random_below(&random, 4);

		port_type(&port, bytes_of(text.data + sent, len));
		sent += len;
		ASSERT_EQ(0, TRY_SETTING(&port, ring_size, size));

		/* Leave up to 1,000 bytes, so that they lie across the ring's end at times. */
		len = sent - taken - random_below(&random, len < 1000 ? len : 1000);
		ASSERT_TRUE(port_reads(&port, len, bytes_of(text.data + taken, len)));
		taken += len;
	}
}

TEST(shrinking_below_what_waits_changes_nothing)
{
	struct n_ring_settings smaller;
	struct bytes line = line_of(5000);
	struct port port;

	port_open(&port, PORT_PTY);
	port_stty(&port, "-echo");
	smaller = port_settings(&port);
	smaller.ring_size = 4096;
	smaller.frame_gap_us = GAP_US;

	/* An unfinished line counts as much as a finished one. */
	port_type(&port, bytes_of(line.data, line.len - 1));
	EXPECT_EQ(EBUSY, try_settings(&port, &smaller));
	TYPE(&port, "\n");
	EXPECT_EQ(EBUSY, try_settings(&port, &smaller));
	EXPECT_EQ(65536, port_settings(&port).ring_size);
	EXPECT_EQ(0, port_settings(&port).frame_gap_us);

	EXPECT_TRUE(port_reads(&port, line.len, line));
	EXPECT_EQ(0, try_settings(&port, &smaller));
}

/* Whichever way the size at the very edge goes, the line must still be able to end. */
TEST(shrinking_to_the_edge_leaves_a_line_that_can_end)
{
	for (size_t len = 4090; len <= 4100; len++) {
		struct bytes line = line_of(len + 1);
		struct port port;
		int error;

		port_open(&port, PORT_PTY);
		port_stty(&port, "-echo");
		port_type(&port, bytes_of(line.data, len));
		error = TRY_SETTING(&port, ring_size, 4096);
		if (len == 4090)
			EXPECT_EQ(0, error);
		TYPE(&port, "\n");
		EXPECT_TRUE(port_reads(&port, 8192, line));
		port_close(&port);
	}
}

TEST(growing_takes_in_a_backlog_unasked)
{
	struct bytes typed;
	struct port port;

	port_open(&port, PORT_PTY);
	port_stty(&port, "raw");
	SET(&port, ring_size, 4096);
	typed = port_make_backlog(&port);
	EXPECT_LE(port_readable(&port), 4096);

	SET(&port, ring_size, 8192);
	EXPECT_EQ(typed.len, port_readable(&port));
	EXPECT_TRUE(port_reads(&port, 8192, typed));
}

TEST(growing_frees_a_blocked_sender)
{
	struct bytes text = bytes_text(100000);
	struct port port;
	pid_t sender;

	port_open(&port, PORT_PTY);
	port_stty(&port, "raw");
	SET(&port, ring_size, 4096);
	sender = fork_tied();
	if (!sender) {
		MUST(fcntl(port.far, F_SETFL, 0));
		_exit(write(port.far, text.data, text.len) != (ssize_t)text.len);
	}
	usleep(100000);
	ASSERT_EQ(0, waitpid(sender, NULL, WNOHANG));

	SET(&port, ring_size, 256 << 10);
	EXPECT_EQ(0, child_wait(sender));
	EXPECT_TRUE(port_reads(&port, text.len, text));
}

TEST(sleeping_reader_is_undisturbed)
{
	struct call *reader;
	struct port port;

	port_open(&port, PORT_PTY);
	reader = call_read(&port, 100);
	TYPE(&port, "ab");
	SET(&port, ring_size, 4096);
	EXPECT_TRUE(call_is_blocked(reader));
	TYPE(&port, "c\n");
	EXPECT_TRUE(call_returns(reader, BYTES("abc\n")));
}

TEST(held_echo_survives)
{
	struct bytes text = bytes_text(3000);
	struct port port;

	port_open(&port, PORT_PTY);
	TYPE(&port, "\23");
	port_type(&port, text);
	SET(&port, ring_size, 1 << 20);
	SET(&port, ring_size, 8192);
	TYPE(&port, "\21");
	EXPECT_TRUE(port_shows(&port, text));
}

TEST(large_ring_needs_cap_sys_resource)
{
	unsigned int limit = 1 << 20;
	struct port port, enlarged;

	port_open(&port, PORT_PTY);
	if (port_settings(&port).ring_size > limit)
		limit = port_settings(&port).ring_size;
	port_open(&enlarged, PORT_PTY);
	EXPECT_EQ(0, TRY_SETTING(&enlarged, ring_size, 2 * limit));

	drop_capability(CAP_SYS_RESOURCE);
	EXPECT_EQ(0, TRY_SETTING(&port, ring_size, 4096));
	EXPECT_EQ(0, TRY_SETTING(&port, ring_size, limit));
	EXPECT_EQ(EPERM, TRY_SETTING(&port, ring_size, 2 * limit));
	EXPECT_EQ(limit, port_settings(&port).ring_size);

	/* Keeping a ring that root enlarged asks for nothing new. */
	EXPECT_EQ(0, TRY_SETTING(&enlarged, flags, N_RING_RETYPE));
	EXPECT_EQ(EPERM, TRY_SETTING(&enlarged, ring_size, 4 * limit));
}

TEST(a_user_namespace_does_not_grant_a_large_ring)
{
	struct port port;

	port_open(&port, PORT_PTY);
	if (unshare(CLONE_NEWUSER))
		SKIP(return, "this kernel has no user namespaces");
	EXPECT_EQ(EPERM, TRY_SETTING(&port, ring_size, 2 << 20));
}

TEST_HARNESS_MAIN
