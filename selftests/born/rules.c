// SPDX-License-Identifier: GPL-2.0
/* Setting and getting the rules: all or nothing, whatever is passed. */
#include <stdint.h>
#include <sys/mman.h>

#include <kselftest_harness.h>

#include "born.h"

#define PAGE	4096
#define SIXTEEN	"0123456789abcdef"

static const struct n_ring_rule good[] = {
	CLASS_RULE(PTY, .label = "pty", .settings = { N_RING_RETYPE, 8192, 1000, 0 }),
	DEVICE_RULE("ttyUSB0", .label = "/dev/serial/by-id/usb-absent", .speed = 250000,
		    .flags = N_RING_RULE_RAW | N_RING_RULE_MODBUS_GAP | N_RING_RULE_LOW_LATENCY),
	CLASS_RULE(CONSOLE, .flags = N_RING_RULE_EXCLUDE),
};

static struct n_ring_rule many[N_RING_RULES_MAX + 1];

static bool good_rules_stand(void)
{
	struct n_ring_rule got[COUNT_OF(good)];

	return rules_get(got, COUNT_OF(got)).count == COUNT_OF(good) &&
	       bytes_match("rules", bytes_of(got, sizeof(got)), bytes_of(good, sizeof(good))) &&
	       new_pty_ldisc() == LDISC_BORN;
}

/* Room for @size bytes, after which there is no memory. */
static void *before_a_hole(size_t size)
{
	char *pages = mmap(NULL, 2 * PAGE, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS,
			   -1, 0);

	MUST(mprotect(pages + PAGE, PAGE, PROT_NONE));
	return pages + PAGE - size;
}

FIXTURE(rules) {};

FIXTURE_SETUP(rules)
{
	rules_set(good, COUNT_OF(good));
}

FIXTURE_TEARDOWN_PARENT(rules)
{
	rules_clear();
}

TEST_F(rules, come_back_as_they_were_set)
{
	EXPECT_TRUE(good_rules_stand());
	EXPECT_EQ(0, rules_get(NULL, 0).flags);
	rules_clear();
	EXPECT_EQ(0, rules_get(NULL, 0).count);
	EXPECT_EQ(N_TTY, new_pty_ldisc());
}

TEST_F(rules, getting_fills_only_what_fits)
{
	struct n_ring_rule *one = before_a_hole(sizeof(*one));

	EXPECT_EQ(COUNT_OF(good), rules_get(one, 1).count);
	EXPECT_STREQ("pty", one->label);
	EXPECT_EQ(COUNT_OF(good), rules_get(many, UINT32_MAX).count);
}

TEST_F(rules, have_a_limit)
{
	EXPECT_EQ(-E2BIG, rules_try(many, N_RING_RULES_MAX + 1));
	EXPECT_EQ(-E2BIG, rules_try(many, UINT32_MAX));
	EXPECT_TRUE(good_rules_stand());
	strcpy(many[N_RING_RULES_MAX - 1].device, NEAR_UART_NAME);
	ASSERT_EQ(0, rules_try(many, N_RING_RULES_MAX));
	EXPECT_EQ(LDISC_BORN, new_ldisc_at(UART));
}

TEST_F(rules, one_bad_rule_changes_nothing)
{
	struct n_ring_rule bad[] = {
		CLASS_RULE(ALL),
		{ .scope = N_RING_SCOPE_ALL + 1 },
		{ .scope = UINT32_MAX },
		CLASS_RULE(ALL, .flags = N_RING_RULE_FORMAT << 1),
		CLASS_RULE(ALL, .format = CS8),
		CLASS_RULE(ALL, .flags = N_RING_RULE_FORMAT, .format = CS8 | CLOCAL),
		CLASS_RULE(ALL, .flow = N_RING_FLOW_XONXOFF + 1),
		CLASS_RULE(ALL, .reserved[0] = 1),
		CLASS_RULE(ALL, .reserved[2] = 1),
		DEVICE_RULE(SIXTEEN SIXTEEN SIXTEEN SIXTEEN),
		CLASS_RULE(ALL, .settings.flags = N_RING_TURNAROUND_MODBUS << 1),
		CLASS_RULE(ALL, .settings = { N_RING_TURNAROUND_MODBUS, .turnaround_us = 1 }),
		CLASS_RULE(ALL, .settings.turnaround_us = N_RING_DELAY_MAX_US + 1),
		CLASS_RULE(ALL, .settings.output_delay_us = N_RING_DELAY_MAX_US + 1),
		CLASS_RULE(ALL, .settings.output_line_delay_us = N_RING_DELAY_MAX_US + 1),
		CLASS_RULE(ALL, .settings.ring_size = N_RING_SIZE_MIN / 2),
		CLASS_RULE(ALL, .settings.ring_size = N_RING_SIZE_MIN + 1),
		CLASS_RULE(ALL, .settings.ring_size = N_RING_SIZE_MAX * 2),
		CLASS_RULE(ALL, .settings.vtime_unit_us = N_RING_VTIME_UNIT_MIN_US - 1),
		CLASS_RULE(ALL, .settings.vtime_unit_us = N_RING_VTIME_UNIT_MAX_US + 1),
		CLASS_RULE(ALL, .settings.frame_gap_us = N_RING_FRAME_GAP_MIN_US - 1),
		CLASS_RULE(ALL, .settings.frame_gap_us = N_RING_FRAME_GAP_MAX_US + 1),
		CLASS_RULE(ALL, .settings.reserved[6] = 1),
	};

	memset(bad[0].label, 'x', sizeof(bad[0].label));
	for (size_t i = 0; i < COUNT_OF(bad); i++) {
		struct n_ring_rule pair[] = { CLASS_RULE(PTY, .flags = N_RING_RULE_EXCLUDE), bad[i] };

		ASSERT_EQ(-EINVAL, rules_try(pair, 2))
			TH_LOG("bad rule %zu", i);
		EXPECT_TRUE(good_rules_stand());
	}
}

TEST_F(rules, a_bad_header_changes_nothing)
{
	struct n_ring_rules flagged = { .flags = N_RING_RULES_OFF };
	struct n_ring_rules reserved = { .reserved[4] = 1 };

	EXPECT_EQ(-EINVAL, control_call(N_RING_CTL_SET_RULES, &flagged));
	EXPECT_EQ(-EINVAL, control_call(N_RING_CTL_SET_RULES, &reserved));
	EXPECT_TRUE(good_rules_stand());
}

TEST_F(rules, bad_pointers_change_nothing)
{
	static const unsigned long commands[] = {
		N_RING_CTL_GET_RULES, N_RING_CTL_SET_RULES, N_RING_CTL_NEXT_TERMINAL,
		N_RING_CTL_GET_TERMINAL, N_RING_CTL_SET_SETTINGS, N_RING_CTL_DETACH,
		N_RING_CTL_WATCH,
	};
	struct n_ring_rule *one = before_a_hole(sizeof(*one));
	struct n_ring_rules read_only = { .rules = (uintptr_t)good, .count = 1 };

	for (size_t i = 0; i < COUNT_OF(commands); i++) {
		EXPECT_EQ(-EFAULT, control_call(commands[i], NULL));
		EXPECT_EQ(-EFAULT, control_call(commands[i], before_a_hole(8)));
	}
	EXPECT_EQ(-EFAULT, rules_try(NULL, 1));
	EXPECT_EQ(-EFAULT, rules_try(one, 2));
	EXPECT_EQ(-EFAULT, control_call(N_RING_CTL_GET_RULES, &read_only));
	EXPECT_TRUE(good_rules_stand());
}

TEST_F(rules, other_commands_are_unknown)
{
	EXPECT_EQ(-ENOTTY, control_call(N_RING_GET_SETTINGS, many));
	EXPECT_EQ(-ENOTTY, control_call(_IO(N_RING_IOC_MAGIC, 0x7f), NULL));
	EXPECT_EQ(-ENOTTY, control_call(TCGETS, many));
}

TEST_HARNESS_MAIN
