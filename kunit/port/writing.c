// SPDX-License-Identifier: GPL-2.0
/* Whatever the driver takes or refuses, no output is lost or repeated. */
#include "fake.h"

#define TEXT	"ab\tc\n\n\t" WIDE "\td\n"
#define SHOWN	"ab      c\r\n\r\n        " WIDE "      d\r\n"
#define COOKED	"xtabs iutf8"

/* The driver reports @room, takes @bite a call and @budget a wake-up, then returns @error. */
static const struct fault {
	const char *name;
	unsigned int room;
	size_t bite, budget;
	int error;
} faults[] = {
	{ "a byte a call", FAKE_UNLIMITED, 1, FAKE_UNLIMITED },
	{ "three bytes a call", FAKE_UNLIMITED, 3, FAKE_UNLIMITED },
	{ "room for one byte", 1, 1, FAKE_UNLIMITED },
	{ "a byte, then none", FAKE_UNLIMITED, FAKE_UNLIMITED, 1 },
	{ "five bytes, then none", FAKE_UNLIMITED, 2, 5 },
	{ "three bytes, then EAGAIN", FAKE_UNLIMITED, FAKE_UNLIMITED, 3, -EAGAIN },
	{ "four bytes, then EIO", FAKE_UNLIMITED, FAKE_UNLIMITED, 4, -EIO },
	{ "seven bytes, then ENOMEM", 9, 4, 7, -ENOMEM },
};

KUNIT_ARRAY_PARAM_DESC(fault, faults, name);

static struct fake *faulty_port(struct kunit *test, const struct fault *fault, const char *words)
{
	struct fake *fake = fake_open(test, words);

	fake->uart.room = fault->room;
	fake->uart.bite = fault->bite;
	fake->uart.budget = fault->budget;
	fake->uart.error = fault->error;
	return fake;
}

static void drain(struct fake *fake, const struct fault *fault)
{
	size_t shown;

	do {
		shown = fake->uart.shown;
		fake_make_room(fake, fault->budget);
	} while (fake->uart.shown != shown);
}

/* As a careful program does: it goes on from the count, and tries again after an error. */
static void write_all(struct fake *fake, const struct fault *fault, struct bytes text)
{
	unsigned int failures = 0;

	while (text.count) {
		ssize_t ret = fake_write(fake, text);

		if (ret > 0) {
			text = bytes_from(text, ret);
			continue;
		}
		KUNIT_ASSERT_EQ(fake->test, ret, fault->error ?: -EAGAIN);
		KUNIT_ASSERT_LT(fake->test, ++failures, 1000);
		fake_make_room(fake, fault->budget);
	}
	drain(fake, fault);
}

static void raw_output(struct kunit *test)
{
	const struct fault *fault = test->param_value;
	struct fake *fake = faulty_port(test, fault, RAW);

	write_all(fake, fault, BYTES(TEXT));
	EXPECT_TEXT(test, fake_screen(fake), TEXT);
}

static void processed_output(struct kunit *test)
{
	const struct fault *fault = test->param_value;
	struct fake *fake = faulty_port(test, fault, COOKED);

	write_all(fake, fault, BYTES(TEXT TEXT));
	EXPECT_TEXT(test, fake_screen(fake), SHOWN SHOWN);
	KUNIT_EXPECT_EQ(test, COUNTER(fake, bytes_out), 2 * strlen(SHOWN));
}

static void echo_and_then_output(struct kunit *test)
{
	const struct fault *fault = test->param_value;
	struct fake *fake = faulty_port(test, fault, COOKED);

	SEND(fake, TEXT "\001" DEL "\t" DEL);
	write_all(fake, fault, BYTES("!\t"));
	EXPECT_TEXT(test, fake_screen(fake),
		    SHOWN "^A" RUB RUB "        \b\b\b\b\b\b\b\b!       ");
}

static void echo_follows_on_wake_ups_alone(struct kunit *test)
{
	const struct fault *fault = test->param_value;
	struct fake *fake = faulty_port(test, fault, COOKED);

	SEND(fake, TEXT);
	drain(fake, fault);
	EXPECT_TEXT(test, fake_screen(fake), SHOWN);
}

static void no_room_means_no_call(struct kunit *test)
{
	struct fake *fake = fake_open(test, "");

	fake->uart.room = 0;
	SEND(fake, "key");
	KUNIT_EXPECT_EQ(test, fake_write(fake, BYTES("text")), -EAGAIN);
	KUNIT_EXPECT_EQ(test, fake->uart.writes, 0);
	fake->uart.room = FAKE_UNLIMITED;
	fake_make_room(fake, FAKE_UNLIMITED);
	EXPECT_TEXT(test, fake_screen(fake), "key");
}

static void a_batch_is_one_call(struct kunit *test)
{
	struct fake *fake = fake_open(test, COOKED);

	KUNIT_EXPECT_EQ(test, fake_write(fake, BYTES(TEXT)), strlen(TEXT));
	KUNIT_EXPECT_EQ(test, fake->uart.writes, 1);
	SEND(fake, TEXT);
	KUNIT_EXPECT_EQ(test, fake->uart.writes, 2);
}

static ssize_t write_text(struct fake *fake)
{
	return fake_write(fake, BYTES(TEXT));
}

static void a_blocked_writer_goes_on_at_each_wake_up(struct kunit *test)
{
	struct fake *fake = fake_open(test, COOKED);
	size_t shown;

	fake->file.f_flags &= ~O_NONBLOCK;
	fake->uart.budget = 0;
	fake_start(fake, write_text);
	for (shown = 0; shown < strlen(SHOWN); shown += 3) {
		AWAIT(test, READ_ONCE(fake->uart.shown) == shown);
		fake_make_room(fake, 3);
	}
	KUNIT_EXPECT_EQ(test, fake_finish(fake), strlen(TEXT));
	EXPECT_TEXT(test, fake_screen(fake), SHOWN);
}

static void a_signal_drops_the_rest_of_an_expansion(struct kunit *test)
{
	struct fake *fake = fake_open(test, COOKED);

	fake->uart.budget = 1;
	KUNIT_EXPECT_EQ(test, fake_write(fake, BYTES("\tx")), 1);
	SEND(fake, CTRL_C);
	fake_make_room(fake, FAKE_UNLIMITED);
	EXPECT_TEXT(test, fake_screen(fake), " ^C");
}

/* With no send_xchar(), as on a pty, the tty core starts output for a moment to send it. */
static void tcion_lets_no_held_echo_out(struct kunit *test)
{
	struct fake *fake = fake_open(test, "ixon");

	fake->tty->ops = &fake_write_only_operations;
	fake->uart.budget = 0;
	SEND(fake, CTRL_S "held");
	fake->uart.budget = FAKE_UNLIMITED;
	fake_ioctl(fake, TCXONC, TCION);
	EXPECT_TEXT(test, fake_screen(fake), CTRL_Q);
	SEND(fake, CTRL_Q);
	EXPECT_TEXT(test, fake_screen(fake), "held");
}

static struct kunit_case cases[] = {
	KUNIT_CASE_PARAM(raw_output, fault_gen_params),
	KUNIT_CASE_PARAM(processed_output, fault_gen_params),
	KUNIT_CASE_PARAM(echo_and_then_output, fault_gen_params),
	KUNIT_CASE_PARAM(echo_follows_on_wake_ups_alone, fault_gen_params),
	KUNIT_CASE(no_room_means_no_call),
	KUNIT_CASE(a_batch_is_one_call),
	KUNIT_CASE(a_blocked_writer_goes_on_at_each_wake_up),
	KUNIT_CASE(a_signal_drops_the_rest_of_an_expansion),
	KUNIT_CASE(tcion_lets_no_held_echo_out),
	{ }
};

static struct kunit_suite suite = { .name = "n_ring_port_writing", .test_cases = cases };

kunit_test_suite(suite);
