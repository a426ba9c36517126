// SPDX-License-Identifier: GPL-2.0
/* ^O discards output only where that is asked for. */
#include "../conformance/suite.h"
#include "control.h"

#define PORT	(&self->port)

FIXTURE(discard) {
	struct port port;
};

FIXTURE_VARIANT(discard) {
	int ldisc;
	unsigned int flags;
	bool discards;
};

FIXTURE_VARIANT_ADD(discard, born)		{ LDISC_BORN, 0, false };
FIXTURE_VARIANT_ADD(discard, born_on)		{ LDISC_BORN, N_RING_DISCARD_ON, true };
FIXTURE_VARIANT_ADD(discard, born_off)		{ LDISC_BORN, N_RING_DISCARD_OFF, false };
FIXTURE_VARIANT_ADD(discard, attached)		{ N_RING_DEFAULT_LDISC, 0, true };
FIXTURE_VARIANT_ADD(discard, attached_on)	{ N_RING_DEFAULT_LDISC, N_RING_DISCARD_ON, true };
FIXTURE_VARIANT_ADD(discard, attached_off)	{ N_RING_DEFAULT_LDISC, N_RING_DISCARD_OFF, false };

static int set_flags(struct port *port, unsigned int flags)
{
	struct n_ring_settings settings = port_settings(port);

	settings.flags = flags;
	return ioctl(port->fd, N_RING_SET_SETTINGS, &settings);
}

FIXTURE_SETUP(discard)
{
	port_open_on(PORT, PORT_PTY, variant->ldisc);
	port_stty(PORT, "-echo");
	if (variant->flags)
		ASSERT_EQ(0, set_flags(PORT, variant->flags));
}

FIXTURE_TEARDOWN(discard)
{
	port_close(PORT);
}

TEST_F(discard, follows_the_flags)
{
	EXPECT_EQ(variant->flags, port_settings(PORT).flags);
	TYPE(PORT, "bold\017");
	PRINT(PORT, "output");
	EXPECT_TRUE(port_shows(PORT, variant->discards ? BYTES("") : BYTES("output")));
	TYPE(PORT, "\n");
	EXPECT_INPUT(PORT, variant->discards ? BYTES("bold\n") : BYTES("bold\017\n"));
}

TEST_F(discard, ends_when_it_is_turned_off)
{
	TYPE(PORT, "\017");
	ASSERT_EQ(0, set_flags(PORT, N_RING_DISCARD_OFF));
	PRINT(PORT, "output");
	EXPECT_SCREEN(PORT, "output");
}

TEST_F(discard, cannot_be_both_on_and_off)
{
	EXPECT_ERROR(EINVAL, set_flags(PORT, N_RING_DISCARD_ON | N_RING_DISCARD_OFF));
	EXPECT_EQ(variant->flags, port_settings(PORT).flags);
}

TEST(rule_can_turn_it_on)
{
	struct port port;

	SET_RULES(CLASS_RULE(PTY, .settings.flags = N_RING_DISCARD_ON));
	port_open_by_rules(&port, PORT_PTY);
	rules_clear();
	TYPE(&port, "bold\017\n");
	EXPECT_READ(&port, "bold\n");
}

TEST_HARNESS_MAIN
