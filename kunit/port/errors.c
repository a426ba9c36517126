// SPDX-License-Identifier: GPL-2.0
/* Breaks, and parity, framing and overrun errors. */
#include "fake.h"

/* No test waits this long: frames end when the gap is shortened. */
#define ENDLESS_GAP_US	N_RING_FRAME_GAP_MAX_US

struct damage {
	const char *name;
	const char *stty;
	u8 flag;
	struct bytes read;
};

#define ROW(name, stty, flag, read)	{ name, RAW stty, flag, LITERAL(read) }

/* The input is "<", a flagged "x" and ">". */
static const struct damage damages[] = {
	ROW("break", "", TTY_BREAK, "<\0>"),
	ROW("break, IGNBRK", "ignbrk brkint", TTY_BREAK, "<>"),
	ROW("break, BRKINT", "brkint parmrk", TTY_BREAK, ">"),
	ROW("break, NOFLSH", "brkint noflsh", TTY_BREAK, "<>"),
	ROW("break, PARMRK", "parmrk", TTY_BREAK, "<\xff\0\0>"),
	ROW("parity unchecked", "ignpar parmrk", TTY_PARITY, "<x>"),
	ROW("parity, INPCK", "inpck", TTY_PARITY, "<\0>"),
	ROW("parity, IGNPAR", "inpck ignpar parmrk", TTY_PARITY, "<>"),
	ROW("parity, PARMRK", "inpck parmrk", TTY_PARITY, "<\xff\0x>"),
	ROW("framing, PARMRK", "inpck parmrk", TTY_FRAME, "<\xff\0x>"),
	ROW("overrun", "inpck parmrk", TTY_OVERRUN, "<>"),
};

KUNIT_ARRAY_PARAM_DESC(damage, damages, name);

static void send_damaged(struct fake *fake, u8 flag)
{
	fake_queue(fake, BYTES("<"), TTY_NORMAL);
	fake_queue(fake, BYTES("x"), flag);
	SEND(fake, ">");
}

static void expect_counted(struct fake *fake, u8 flag, int times)
{
	struct n_ring_counters counters;

	fake_fetch(fake, N_RING_GET_COUNTERS, &counters);
	KUNIT_EXPECT_EQ(fake->test, counters.breaks, flag == TTY_BREAK ? times : 0);
	KUNIT_EXPECT_EQ(fake->test, counters.parity_errors, flag == TTY_PARITY ? times : 0);
	KUNIT_EXPECT_EQ(fake->test, counters.framing_errors, flag == TTY_FRAME ? times : 0);
	KUNIT_EXPECT_EQ(fake->test, counters.overruns, flag == TTY_OVERRUN ? times : 0);
}

static void read_and_counted_alike_behind_a_backlog(struct kunit *test)
{
	const struct damage *row = test->param_value;
	struct fake *fake = fake_open(test, row->stty);
	struct bytes backlog;

	send_damaged(fake, row->flag);
	EXPECT_BYTES(test, fake_read_all(fake), row->read);
	expect_counted(fake, row->flag, 1);

	backlog = fake_fill(fake);
	if (fake->uart.flushes)
		backlog.count = 0;
	send_damaged(fake, row->flag);
	expect_counted(fake, row->flag, 2);
	EXPECT_BYTES(test, fake_read_all(fake), bytes_join(test, backlog, row->read));
	expect_counted(fake, row->flag, 2);
}

/* Errors on bytes that would otherwise be keys, line ends or doubled, and after LNEXT. */
static void send_medley(struct fake *fake, struct ktermios *termios, u8 flag)
{
	fake_set_termios(fake, termios);
	fake_queue(fake, BYTES("a\xff"), TTY_NORMAL);
	fake_queue(fake, BYTES("\xc1\xff\r" CTRL_S CTRL_C DEL), flag);
	fake_queue(fake, BYTES("b" DEL DEL CTRL_V), TTY_NORMAL);
	fake_queue(fake, BYTES("\n"), flag);
	SEND(fake, DEL "c\n");
}

static void compare_with_n_tty(struct fake *ours, struct fake *oracle, struct ktermios *termios)
{
	struct kunit *test = ours->test;
	u8 flag;

	for (flag = TTY_BREAK; flag <= TTY_OVERRUN; flag++) {
		send_medley(ours, termios, flag);
		send_medley(oracle, termios, flag);
		if (!EXPECT_BYTES(test, fake_read_all(ours), fake_read_all(oracle)) ||
		    !EXPECT_BYTES(test, fake_screen(ours), fake_screen(oracle)) ||
		    ours->uart.flushes != oracle->uart.flushes ||
		    strcmp(ours->uart.log, oracle->uart.log))
			KUNIT_FAIL_AND_ABORT(test, "flag %d, iflag %#o, oflag %#o, lflag %#o", flag,
					     termios->c_iflag, termios->c_oflag, termios->c_lflag);
	}
}

static const struct mode {
	const char *name;
	const char *stty;
} modes[] = {
	{ "raw", RAW },
	{ "cooked", "" },
};

KUNIT_ARRAY_PARAM_DESC(mode, modes, name);

static void as_n_tty_under_every_mix_of_error_flags(struct kunit *test)
{
	const tcflag_t error_flags = IGNBRK | BRKINT | IGNPAR | PARMRK | INPCK | ISTRIP;
	const struct mode *mode = test->param_value;
	struct fake *ours = fake_open(test, ""), *oracle = fake_open_n_tty(test, "");
	tcflag_t mix = 0;

	do {
		struct ktermios termios = tty_std_termios;

		stty(test, &termios, mode->stty);
		termios.c_iflag |= mix;
		compare_with_n_tty(ours, oracle, &termios);
		mix = (mix - error_flags) & error_flags;
	} while (mix);
}

static void as_n_tty_under_each_other_flag(struct kunit *test)
{
	const struct mode *mode = test->param_value;
	struct fake *ours = fake_open(test, ""), *oracle = fake_open_n_tty(test, "");
	struct ktermios termios = tty_std_termios;
	unsigned int nth;

	stty(test, &termios, mode->stty);
	stty(test, &termios, "brkint inpck parmrk");
	for (nth = 0; stty_toggle(&termios, nth); nth++) {
		compare_with_n_tty(ours, oracle, &termios);
		stty_toggle(&termios, nth);
	}
}

static void a_mark_is_whole_at_the_end_of_the_ring(struct kunit *test)
{
	struct fake *fake = fake_open(test, RAW "inpck parmrk");
	size_t room;

	for (room = 1; room <= 5; room++) {
		struct bytes text = bytes_letters(test, FAKE_RING - room);

		fake_send(fake, text);
		fake_send_flagged(fake, 'x', TTY_PARITY);
		EXPECT_BYTES(test, fake_read_all(fake), bytes_join(test, text, BYTES("\xff\0x")));
	}
}

static void a_mark_that_an_overlong_line_loses_is_counted(struct kunit *test)
{
	struct bytes text = bytes_letters(test, FAKE_RING - 3);
	struct fake *fake = fake_open(test, "-echo inpck parmrk");

	fake_send(fake, text);
	fake_send_flagged(fake, 'x', TTY_FRAME);
	SEND(fake, "\n");
	EXPECT_BYTES(test, fake_read_all(fake), bytes_join(test, text, BYTES("\n")));
	KUNIT_EXPECT_EQ(test, COUNTER(fake, input_dropped), 1);
}

/* Ends the arriving frame, reads it and returns its flags. */
static u32 read_frame(struct fake *fake, struct bytes want)
{
	struct n_ring_frame_info info;
	struct bytes frame;

	fake_configure(fake, FAKE_RING, N_RING_FRAME_GAP_MIN_US);
	AWAIT(fake->test, (frame = fake_read(fake, READ_MAX)).count);
	EXPECT_BYTES(fake->test, frame, want);
	fake_fetch(fake, N_RING_GET_FRAME_INFO, &info);
	fake_configure(fake, FAKE_RING, ENDLESS_GAP_US);
	return info.flags;
}

static void only_the_damaged_frame_is_flagged(struct kunit *test)
{
	const struct damage *row = test->param_value;
	struct fake *fake = fake_open(test, row->stty);

	fake_configure(fake, FAKE_RING, ENDLESS_GAP_US);
	send_damaged(fake, row->flag);
	/* Whether their times are certain depends on what else runs. */
	KUNIT_EXPECT_EQ(test, read_frame(fake, row->read) & ~N_RING_FRAME_UNCERTAIN,
			N_RING_FRAME_ERRORS);
	SEND(fake, "clean");
	KUNIT_EXPECT_EQ(test, read_frame(fake, BYTES("clean")) & ~N_RING_FRAME_UNCERTAIN, 0);
}

static void a_break_that_signals_ends_discarding(struct kunit *test)
{
	struct fake *fake = fake_open(test, "brkint");

	SEND(fake, CTRL_O);
	KUNIT_ASSERT_TRUE(test, L_FLUSHO(fake->tty));
	fake_send_flagged(fake, 0, TTY_BREAK);
	KUNIT_EXPECT_FALSE(test, L_FLUSHO(fake->tty));
}

static void a_frame_that_waited_is_uncertain(struct kunit *test)
{
	struct fake *fake = fake_open(test, RAW);

	fake_configure(fake, FAKE_RING, ENDLESS_GAP_US);
	fake_block_ldisc(fake);
	SEND(fake, "late");
	fake_unblock_ldisc(fake);
	KUNIT_EXPECT_EQ(test, read_frame(fake, BYTES("late")), N_RING_FRAME_UNCERTAIN);
}

static void only_the_driver_sees_that_breaks_are_asked_for(struct kunit *test)
{
	struct fake *fake = fake_open(test, RAW "ignbrk");
	struct termios2 termios;

	tty_port_set_initialized(&fake->uart.port, true);
	fake_set_flags(fake, N_RING_BREAK_STARTS_FRAME);
	KUNIT_EXPECT_EQ(test, fake->uart.iflag, BRKINT);
	fake_fetch(fake, TCGETS2, &termios);
	KUNIT_EXPECT_EQ(test, termios.c_iflag, IGNBRK);
	fake_ioctl(fake, TCSETS2, (unsigned long)fake->user);
	KUNIT_EXPECT_EQ(test, fake->uart.iflag, BRKINT);

	SEND(fake, "one");
	fake_send_flagged(fake, 0, TTY_BREAK);
	EXPECT_TEXT(test, fake_read_all(fake), "one");
	KUNIT_EXPECT_EQ(test, fake->uart.flushes, 0);

	KUNIT_ASSERT_EQ(test, fake_detach(fake), 0);
	KUNIT_EXPECT_EQ(test, fake->uart.iflag, IGNBRK);
	KUNIT_EXPECT_EQ(test, fake->tty->termios.c_iflag, IGNBRK);
}

static struct kunit_case cases[] = {
	KUNIT_CASE_PARAM(read_and_counted_alike_behind_a_backlog, damage_gen_params),
	KUNIT_CASE_PARAM(as_n_tty_under_every_mix_of_error_flags, mode_gen_params),
	KUNIT_CASE_PARAM(as_n_tty_under_each_other_flag, mode_gen_params),
	KUNIT_CASE(a_mark_is_whole_at_the_end_of_the_ring),
	KUNIT_CASE(a_mark_that_an_overlong_line_loses_is_counted),
	KUNIT_CASE_PARAM(only_the_damaged_frame_is_flagged, damage_gen_params),
	KUNIT_CASE(a_break_that_signals_ends_discarding),
	KUNIT_CASE(a_frame_that_waited_is_uncertain),
	KUNIT_CASE(only_the_driver_sees_that_breaks_are_asked_for),
	{ }
};

static struct kunit_suite suite = { .name = "n_ring_port_errors", .test_cases = cases };

kunit_test_suite(suite);
