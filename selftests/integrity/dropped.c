// SPDX-License-Identifier: GPL-2.0
/* Where bytes are dropped by design, the counters show those and no others. */
#include <kselftest_harness.h>

#include "expect.h"
#include "fatal.h"
#include "stream.h"

#define RING		4096
#define ECHO_QUEUE	4096

FIXTURE(small) {
	struct port port;
	struct random random;
};

FIXTURE_SETUP(small)
{
	port_open(&self->port, PORT_PTY);
	port_resize_ring(&self->port, RING);
	self->random.state = 1;
}

FIXTURE_TEARDOWN(small)
{
	port_close(&self->port);
}

/* Each follows a line that is still unread, so it first has to wait for room. */
TEST_F(small, overlong_lines_lose_only_their_excess)
{
	static const size_t lengths[] = { RING - 2, RING - 1, RING, RING + 1, 2 * RING, 100 };
	struct port *port = &self->port;
	char *text = (char *)bytes_text(2 * RING).data, line[RING];
	size_t excess = 0;

	port_stty(port, "-echo imaxbel");
	for (size_t i = 0; i < 5 * ARRAY_SIZE(lengths); i++) {
		size_t length = lengths[i % ARRAY_SIZE(lengths)];
		size_t kept = length < RING ? length : RING - 1;
		size_t before = random_size(&self->random, RING - 1);

		write_all(port->far, bytes_of(text, before));
		TYPE(port, "\n");
		write_all(port->far, bytes_of(text, length));
		TYPE(port, "\n");
		ASSERT_EQ(excess, port_counters(port).input_dropped);
		ASSERT_EQ(before + 1, read(port->fd, line, sizeof(line)));

		memcpy(line, text, kept);
		line[kept] = '\n';
		ASSERT_TRUE(port_reads(port, RING, bytes_of(line, kept + 1)));
		ASSERT_TRUE(port_shows(port, bytes_repeat('\a', length - kept)));
		excess += length - kept;
		ASSERT_EQ(excess, port_counters(port).input_dropped);
	}
}

TEST_F(small, tiocsti_into_a_full_ring)
{
	struct bytes text = bytes_text(RING + 100), got;
	struct port *port = &self->port;

	port_stty(port, "raw");
	for (size_t i = 0; i < text.len; i++)
		MUST(ioctl(port->fd, TIOCSTI, text.data + i));
	got = port_input(port);
	EXPECT_GE(got.len, RING - 1);
	EXPECT_TRUE(bytes_match("input", got, bytes_of(text.data, got.len)));
	EXPECT_EQ(text.len - got.len, port_counters(port).input_dropped);
}

/* Types three queues' worth of @key with output stopped, reading it all. */
static void overflow_echo(struct __test_metadata *_metadata, struct port *port, const char *key,
			  const char *echo)
{
	size_t keys = 3 * ECHO_QUEUE, width = strlen(echo);
	char batch[256 * 4];
	struct bytes screen;

	port_stty(port, "-icanon iutf8");
	MUST(tcflow(port->fd, TCOOFF));
	for (size_t i = 0; i < 256; i++)
		memcpy(batch + i * strlen(key), key, strlen(key));
	for (size_t typed = 0; typed < keys; typed += 256) {
		port_type(port, bytes_of(batch, 256 * strlen(key)));
		ASSERT_TRUE(port_reads(port, RING, bytes_of(batch, 256 * strlen(key))));
	}
	MUST(tcflow(port->fd, TCOON));

	screen = port_screen(port);
	for (size_t at = 0; at < screen.len; at += width)
		ASSERT_EQ(0, memcmp(screen.data + at, echo, width));
	EXPECT_EQ(0, screen.len % width);
	EXPECT_LT(screen.len / width, keys);
	EXPECT_EQ(keys - screen.len / width, port_counters(port).echo_dropped);
	EXPECT_EQ(0, port_counters(port).input_dropped);
}

TEST_F(small, echo_of_letters)
{
	overflow_echo(_metadata, &self->port, "a", "a");
}

TEST_F(small, echo_of_control_characters)
{
	overflow_echo(_metadata, &self->port, "\001", "^A");
}

TEST_F(small, echo_of_wide_characters)
{
	overflow_echo(_metadata, &self->port, "日", "日");
}

TEST_HARNESS_MAIN
