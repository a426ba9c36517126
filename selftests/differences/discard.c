// SPDX-License-Identifier: GPL-2.0
/* VDISCARD, which n_tty ignores. */
#include "differences.h"

static bool shows_flusho(struct port *port)
{
	struct termios termios;

	MUST(tcgetattr(port->fd, &termios));
	return termios.c_lflag & FLUSHO;
}

/* Whether output vanishes. FLUSHO must agree. */
static bool discarding(struct port *port)
{
	bool vanished;

	port_screen(port);
	PRINT(port, "output");
	vanished = !port_screen(port).len;
	if (vanished != shows_flusho(port))
		fatal("FLUSHO is %d, but output %s", !vanished, vanished ? "vanished" : "was shown");
	return vanished;
}

PORT_FIXTURE(discard, as_opened);
FIXTURE_VARIANT_ADD(discard, uart) { PORT_UART };

TEST_F(discard, toggles)
{
	for (int i = 0; i < 2; i++) {
		TYPE(PORT, DISCARD);
		EXPECT_TRUE(discarding(PORT));
		TYPE(PORT, DISCARD);
		EXPECT_FALSE(discarding(PORT));
	}
	TYPE(PORT, "\n");
	EXPECT_READ(PORT, "\n");
}

TEST_F(discard, takes_a_write_of_any_size)
{
	struct bytes output = bytes_text(200000);

	TYPE(PORT, DISCARD);
	port_screen(PORT);
	EXPECT_EQ(output.len, write(PORT->fd, output.data, output.len));
	EXPECT_EQ(0, port_screen(PORT).len);
}

TEST_F(discard, frees_a_blocked_writer)
{
	struct call *writer;

	TYPE(PORT, XOFF);
	writer = call_write(PORT, bytes_text(100000));
	EXPECT_TRUE(call_is_blocked(writer));
	TYPE(PORT, DISCARD);
	EXPECT_FALSE(call_is_blocked(writer));
	TYPE(PORT, XON);
	EXPECT_SCREEN(PORT, "^O");
}

TEST_F(discard, ends_at_any_other_key)
{
	static const char keys[] = "x" ERASE KILL WERASE REPRINT INTR "\n" EOT LNEXT;

	for (const char *key = keys; *key; key++) {
		TYPE(PORT, DISCARD);
		EXPECT_TRUE(discarding(PORT));
		port_type(PORT, bytes_of(key, 1));
		EXPECT_FALSE(discarding(PORT))
			TH_LOG("after key %#x", *key);
	}
}

TEST_F(discard, keeps_and_echoes_the_key_that_ends_it)
{
	TYPE(PORT, DISCARD);
	port_screen(PORT);
	TYPE(PORT, "ok\n");
	EXPECT_SCREEN(PORT, "ok\r\n");
	EXPECT_READ(PORT, "ok\n");
}

TEST_F(discard, ends_with_canonical_mode)
{
	TYPE(PORT, DISCARD);
	EXPECT_TRUE(discarding(PORT));
	port_stty(PORT, "-icanon");
	EXPECT_FALSE(discarding(PORT));
	port_stty(PORT, "icanon");
	EXPECT_FALSE(discarding(PORT));
}

TEST_F(discard, ends_when_the_program_clears_flusho)
{
	TYPE(PORT, DISCARD);
	port_stty(PORT, "-echo");
	EXPECT_TRUE(discarding(PORT));
	port_stty(PORT, "-flusho");
	EXPECT_FALSE(discarding(PORT));
}

TEST_F(discard, can_be_moved)
{
	port_stty(PORT, "discard ^A");
	TYPE(PORT, DISCARD "\n\001");
	EXPECT_TRUE(discarding(PORT));
	EXPECT_READ(PORT, DISCARD "\n");
}

TEST_F(discard, same_data_when_quoted)
{
	TYPE(PORT, LNEXT DISCARD);
	EXPECT_FALSE(discarding(PORT));
	TYPE(PORT, "\n");
	EXPECT_READ(PORT, DISCARD "\n");
}

TEST_F(discard, same_data_in_other_modes)
{
	static const char *const modes[] = { "-icanon", "-iexten", "extproc", "discard undef" };

	for (size_t i = 0; i < ARRAY_SIZE(modes); i++) {
		port_stty(PORT, "sane");
		port_stty(PORT, modes[i]);
		TYPE(PORT, DISCARD);
		EXPECT_FALSE(discarding(PORT));
		TYPE(PORT, "\n");
		EXPECT_READ(PORT, DISCARD "\n");
	}
}

TEST_HARNESS_MAIN
