// SPDX-License-Identifier: GPL-2.0
/* Whatever befalls bytes that lookahead has seen, each key acts exactly once. */
#include <sched.h>

#include "differences.h"

static void far_end_flushes(struct port *port)
{
	MUST(tcflush(port->far, TCOFLUSH));
}

PORT_FIXTURE(far_flush, for_backlog);

TEST_F(far_flush, then_stop_acts)
{
	port_make_backlog(PORT);
	far_end_flushes(PORT);
	port_input(PORT);
	TYPE(PORT, XOFF);
	EXPECT_TRUE(output_is_stopped(PORT));
}

TEST_F(far_flush, leaves_what_has_left_the_flip_buffers)
{
	port_stty(PORT, "raw");
	port_type(PORT, bytes_text(10000));
	far_end_flushes(PORT);
	EXPECT_INPUT(PORT, bytes_text(10000));
}

TEST_F(far_flush, then_start_acts)
{
	port_make_backlog(PORT);
	TYPE(PORT, XOFF);
	far_end_flushes(PORT);
	port_input(PORT);
	EXPECT_TRUE(output_is_stopped(PORT));
	TYPE(PORT, XON);
	EXPECT_FALSE(output_is_stopped(PORT));
}

TEST_F(far_flush, then_keys_act_once_behind_a_new_backlog)
{
	port_stty(PORT, "-icanon noflsh");
	port_make_backlog(PORT);
	for (int i = 0; i < 3; i++) {
		far_end_flushes(PORT);
		port_type(PORT, join(bytes_text(200 * i), BYTES(INTR "!")));
		EXPECT_EQ(1, signal_take(SIGINT));
	}
	EXPECT_EQ(1, count_of('!', port_input(PORT)));
	EXPECT_EQ(0, signal_take(SIGINT));
}

TEST_F(far_flush, of_a_key_does_not_swallow_the_byte_in_its_place)
{
	port_stty(PORT, "-icanon noflsh");
	port_make_backlog(PORT);
	port_type(PORT, repeat(BYTES(XON INTR), 200));
	EXPECT_LT(0, signal_take(SIGINT));
	far_end_flushes(PORT);
	port_input(PORT);
	port_type(PORT, bytes_text(2000));
	EXPECT_INPUT(PORT, bytes_text(2000));
}

TEST_F(far_flush, of_a_quote_leaves_the_next_key_unquoted)
{
	port_make_backlog(PORT);
	TYPE(PORT, LNEXT);
	far_end_flushes(PORT);
	TYPE(PORT, INTR "after\n");
	EXPECT_EQ(1, signal_take(SIGINT));
	EXPECT_INPUT(PORT, BYTES("after\n"));
}

TEST_F(far_flush, straight_after_intr_drops_no_later_input)
{
	port_make_backlog(PORT);
	TYPE(PORT, INTR);
	far_end_flushes(PORT);
	TYPE(PORT, "after\n");
	EXPECT_EQ(1, signal_take(SIGINT));
	EXPECT_INPUT(PORT, BYTES("after\n"));
}

TEST_F(far_flush, same_stop_after_a_near_flush_too)
{
	port_make_backlog(PORT);
	far_end_flushes(PORT);
	MUST(tcflush(PORT->fd, TCIFLUSH));
	TYPE(PORT, XOFF "after\n");
	EXPECT_TRUE(output_is_stopped(PORT));
	EXPECT_INPUT(PORT, BYTES("after\n"));
}

/* The backlog, and then @keys, which lookahead sees. */
static struct bytes look_at(struct port *port, const char *stty, struct bytes keys)
{
	struct bytes backlog;

	port_stty(port, stty);
	backlog = port_make_backlog(port);
	port_type(port, keys);
	return backlog;
}

PORT_FIXTURE(looked_at, for_backlog);
FIXTURE_VARIANT_ADD(looked_at, uart) { PORT_UART };

TEST_F(looked_at, tcflush_then_keys_act)
{
	look_at(PORT, "noflsh", BYTES(INTR LNEXT));
	EXPECT_EQ(1, signal_take(SIGINT));
	MUST(tcflush(PORT->fd, TCIFLUSH));
	TYPE(PORT, INTR XOFF "after\n");
	EXPECT_EQ(1, signal_take(SIGINT));
	EXPECT_TRUE(output_is_stopped(PORT));
	EXPECT_INPUT(PORT, BYTES("after\n"));
}

TEST_F(looked_at, stop_that_acted_does_not_become_data)
{
	struct bytes backlog = look_at(PORT, "", BYTES(XOFF XON "a\n"));

	port_stty(PORT, "-ixon");
	EXPECT_INPUT(PORT, join(backlog, BYTES("a\n")));
}

TEST_F(looked_at, same_no_stop_from_a_byte_that_was_data_on_arrival)
{
	struct bytes backlog = look_at(PORT, "-ixon", BYTES(XOFF "\n"));

	port_stty(PORT, "ixon");
	EXPECT_INPUT(PORT, join(backlog, BYTES("\n")));
	EXPECT_FALSE(output_is_stopped(PORT));
}

TEST_F(looked_at, same_signal_from_a_byte_that_is_a_key_at_its_turn)
{
	struct bytes backlog = look_at(PORT, "-isig noflsh", BYTES(INTR "\n"));

	port_stty(PORT, "isig");
	EXPECT_EQ(0, signal_take(SIGINT));
	EXPECT_INPUT(PORT, join(backlog, BYTES("\n")));
	EXPECT_EQ(1, signal_take(SIGINT));
}

TEST_F(looked_at, intr_that_acted_does_not_become_data)
{
	struct bytes backlog = look_at(PORT, "noflsh", BYTES(INTR "a\n"));

	port_stty(PORT, "intr ^A");
	EXPECT_INPUT(PORT, join(backlog, BYTES("a\n")));
	EXPECT_EQ(1, signal_take(SIGINT));
}

TEST_F(looked_at, intr_under_noflsh_does_not_flush_later)
{
	struct bytes backlog = look_at(PORT, "noflsh", BYTES(INTR "a\n"));

	port_stty(PORT, "-noflsh");
	EXPECT_INPUT(PORT, join(backlog, BYTES("a\n")));
	EXPECT_EQ(1, signal_take(SIGINT));
}

TEST_F(looked_at, same_quoted_key_waits_for_its_turn)
{
	struct bytes backlog = look_at(PORT, "", BYTES(LNEXT INTR "\n"));

	port_stty(PORT, "-icanon -isig");
	EXPECT_INPUT(PORT, join(backlog, BYTES(LNEXT INTR "\n")));
	EXPECT_EQ(0, signal_take(SIGINT));
}

TEST_F(looked_at, only_keys_that_acted_are_taken_out)
{
	struct bytes want = look_at(PORT, "noflsh", BYTES(""));

	for (int i = 0; i < 20; i++) {
		port_stty(PORT, i % 2 ? "-isig" : "isig");
		TYPE(PORT, INTR "\n");
		EXPECT_EQ(!(i % 2), signal_take(SIGINT));
		want = join(want, i % 2 ? BYTES(INTR "\n") : BYTES("\n"));
	}
	EXPECT_INPUT(PORT, want);
	EXPECT_EQ(0, signal_take(SIGINT));
}

TEST_F(looked_at, intr_acts_at_once_after_many_changes_to_other_settings)
{
	look_at(PORT, "", BYTES(""));
	for (int i = 0; i < 100; i++) {
		port_stty(PORT, i % 2 ? "echoe min 1" : "-echoe min 2");
		TYPE(PORT, XOFF XON);
	}
	TYPE(PORT, INTR);
	EXPECT_EQ(1, signal_take(SIGINT));
}

TEST_F(looked_at, one_signal_at_once_after_many_changes_to_the_keys)
{
	struct bytes backlog = look_at(PORT, "noflsh", BYTES(""));

	for (int i = 0; i < 100; i++) {
		port_stty(PORT, i % 2 ? "quit ^A" : "quit ^B");
		TYPE(PORT, XOFF XON "\n");
	}
	TYPE(PORT, INTR);
	EXPECT_EQ(1, signal_take(SIGINT));
	EXPECT_INPUT(PORT, join(backlog, bytes_repeat('\n', 100)));
	EXPECT_EQ(0, signal_take(SIGINT));
}

TEST_F(looked_at, repeated_tiocsetd_repeats_no_key)
{
	struct bytes backlog = look_at(PORT, "noflsh", BYTES(""));

	for (int i = 0; i < 3; i++) {
		TYPE(PORT, "a" INTR);
		set_ldisc(PORT->fd, ldisc_under_test());
		port_settle(PORT);
		EXPECT_EQ(1, signal_take(SIGINT));
	}
	TYPE(PORT, "\n");
	EXPECT_INPUT(PORT, join(backlog, BYTES("aaa\n")));
	EXPECT_EQ(0, signal_take(SIGINT));
}

TEST_F(looked_at, by_n_tty_before_attaching)
{
	set_ldisc(PORT->fd, N_TTY);
	look_at(PORT, "", BYTES(INTR "after\n"));
	set_ldisc(PORT->fd, ldisc_under_test());
	port_settle(PORT);
	EXPECT_EQ(1, signal_take(SIGINT));
	EXPECT_INPUT(PORT, BYTES("after\n"));
}

TEST_F(looked_at, resizing_the_ring_repeats_no_key)
{
	struct bytes backlog = look_at(PORT, "raw isig noflsh", BYTES("a" INTR "b\n"));

	EXPECT_EQ(1, signal_take(SIGINT));
	set_ring_size(PORT, 4 * port_ring_size(PORT));
	EXPECT_EQ(backlog.len + 3, port_readable(PORT));
	EXPECT_INPUT(PORT, join(backlog, BYTES("ab\n")));
	EXPECT_EQ(0, signal_take(SIGINT));
}

TEST_F(looked_at, tiocsti_does_not_take_their_place)
{
	struct bytes input;

	look_at(PORT, "noflsh", BYTES("(" INTR ")\n"));
	EXPECT_EQ(1, signal_take(SIGINT));
	MUST(ioctl(PORT->fd, TIOCSTI, "x"));
	MUST(ioctl(PORT->fd, TIOCSTI, XON));
	input = port_input(PORT);
	EXPECT_NE(NULL, memmem(input.data, input.len, "()\n", 3));
	EXPECT_EQ(0, signal_take(SIGINT));
}

static void set_policy(pid_t pid, int policy)
{
	struct sched_param param = { .sched_priority = policy == SCHED_FIFO };

	MUST(sched_setscheduler(pid, policy, &param));
}

/*
 * TIOCSETD shuts the flip worker out while it waits for a blocked writer to
 * leave. On one CPU, these priorities make the worker run just then, and the tty
 * core marks @keys as looked at though no discipline saw them.
 */
static void type_during_tiocsetd(struct port *port, struct bytes keys)
{
	struct call *writer;

	MUST(tcflow(port->fd, TCOOFF));
	writer = call_write(port, BYTES("x"));
	set_policy(writer->pid, SCHED_IDLE);
	set_policy(0, SCHED_FIFO);
	write_all(port->far, keys);
	set_ldisc(port->fd, ldisc_under_test());
	set_policy(0, SCHED_OTHER);
	MUST(tcflow(port->fd, TCOON));
	call_result(writer);
	port_settle(port);
}

PORT_FIXTURE(during_tiocsetd, for_backlog);

TEST_F(during_tiocsetd, key_behind_a_backlog_acts_at_once)
{
	struct bytes backlog = look_at(PORT, "noflsh", BYTES(""));

	for (int i = 0; i < 3; i++) {
		type_during_tiocsetd(PORT, BYTES("a" INTR));
		EXPECT_EQ(1, signal_take(SIGINT));
		TYPE(PORT, "b" QUIT);
		EXPECT_EQ(1, signal_take(SIGQUIT));
	}
	TYPE(PORT, "\n");
	EXPECT_INPUT(PORT, join(backlog, BYTES("ababab\n")));
	EXPECT_EQ(0, signal_take(SIGINT) + signal_take(SIGQUIT));
}

TEST_F(during_tiocsetd, quote_behind_a_backlog_holds)
{
	struct bytes backlog = look_at(PORT, "", BYTES(""));

	type_during_tiocsetd(PORT, BYTES(LNEXT));
	TYPE(PORT, XOFF "\n");
	EXPECT_FALSE(output_is_stopped(PORT));
	EXPECT_INPUT(PORT, join(backlog, BYTES(XOFF "\n")));
}

TEST_F(during_tiocsetd, same_key_with_no_backlog)
{
	type_during_tiocsetd(PORT, BYTES(INTR "after\n"));
	EXPECT_EQ(1, signal_take(SIGINT));
	EXPECT_INPUT(PORT, BYTES("after\n"));
}

TEST_HARNESS_MAIN
