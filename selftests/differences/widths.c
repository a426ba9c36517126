// SPDX-License-Identifier: GPL-2.0
/* Under IUTF8, erasing rubs out as many columns as the character took. */
#include "differences.h"

#define ACUTE	"\u0301"

static void with_utf8(struct port *port)
{
	port_stty(port, "iutf8");
}

/* Types @text and then @key, and returns the key's echo. */
static struct bytes echo_of(struct port *port, const char *text, const char *key)
{
	port_type(port, bytes_of(text, strlen(text)));
	port_screen(port);
	port_type(port, bytes_of(key, strlen(key)));
	return port_screen(port);
}

static bool rubs_out(struct port *port, const char *text, const char *key, size_t columns)
{
	return bytes_match(text, echo_of(port, text, key), repeat(BYTES("\b \b"), columns));
}

/* A tab leaves nothing to blank. */
static bool backs_over_tab(struct port *port, const char *text, size_t columns)
{
	return bytes_match(text, echo_of(port, text, ERASE), bytes_repeat('\b', columns));
}

PORT_FIXTURE(width, with_utf8);

TEST_F(width, of_wide_characters_is_two)
{
	static const char *const wide[] = { "日", "あ", "한", "Ａ", "\u3000", "\U00020000" };

	for (size_t i = 0; i < ARRAY_SIZE(wide); i++)
		EXPECT_TRUE(rubs_out(PORT, wide[i], ERASE, 2));
	TYPE(PORT, "\n");
	EXPECT_READ(PORT, "\n");
}

TEST_F(width, of_emoji_is_two)
{
	static const char *const emoji[] = { "\u231a", "\u2705", "\U0001f600", "\U0001fae0" };

	for (size_t i = 0; i < ARRAY_SIZE(emoji); i++)
		EXPECT_TRUE(rubs_out(PORT, emoji[i], ERASE, 2));
}

TEST_F(width, of_combining_marks_is_none)
{
	static const char *const marked[] = {
		"e" ACUTE, "か\u3099", "x\ufe00", "x\U000e0100",
	};

	for (size_t i = 0; i < ARRAY_SIZE(marked); i++)
		EXPECT_TRUE(rubs_out(PORT, marked[i], ERASE, 0));
	TYPE(PORT, "\n");
	EXPECT_READ(PORT, "eかxx\n");
}

TEST_F(width, of_a_character_that_came_in_pieces)
{
	TYPE(PORT, "\xe6");
	TYPE(PORT, "\x97");
	EXPECT_TRUE(rubs_out(PORT, "\xa5", ERASE, 2));
}

TEST_F(width, of_a_character_that_wraps_round_the_ring)
{
	set_ring_size(PORT, N_RING_SIZE_MIN);
	port_type(PORT, line_of(N_RING_SIZE_MIN - 2));
	port_input(PORT);
	EXPECT_TRUE(rubs_out(PORT, "\U0001f600", ERASE, 2));
}

TEST_F(width, counts_for_kill)
{
	EXPECT_TRUE(rubs_out(PORT, "a日本e" ACUTE "\U0001f600", KILL, 8));
}

TEST_F(width, counts_for_werase)
{
	EXPECT_TRUE(rubs_out(PORT, "one 日本語", WERASE, 6));
}

TEST_F(width, counts_for_a_tab_in_the_line)
{
	EXPECT_TRUE(backs_over_tab(PORT, "日本\t", 4));
	EXPECT_TRUE(backs_over_tab(PORT, "\ne" ACUTE "\t", 7));
	EXPECT_TRUE(backs_over_tab(PORT, "\n\t日\t", 6));
}

TEST_F(width, counts_for_a_tab_after_a_prompt)
{
	PRINT(PORT, "名前: ");
	EXPECT_TRUE(backs_over_tab(PORT, "\t", 2));
}

TEST_F(width, counts_for_a_prompt_written_in_pieces)
{
	PRINT(PORT, "\xe6\x97");
	PRINT(PORT, "\xa5");
	EXPECT_TRUE(backs_over_tab(PORT, "\t", 6));
}

TEST_F(width, counts_for_expanded_tabs)
{
	port_stty(PORT, "xtabs");
	PRINT(PORT, "日本\te" ACUTE "\t|");
	EXPECT_SCREEN(PORT, "日本    e" ACUTE "       |");
}

TEST_F(width, of_an_emoji_sequence_is_two_in_all)
{
	static const char *const sequences[] = {
		"\U0001f44d\U0001f3fd", "\u261d\U0001f3fd", "\u2764\ufe0f", "1\ufe0f\u20e3",
		"\U0001f468\u200d\U0001f4bb", "\U0001f3f3\ufe0f\u200d\U0001f308",
		"\U0001f3f4\U000e0067\U000e0062\U000e007f",
	};

	for (size_t i = 0; i < ARRAY_SIZE(sequences); i++)
		EXPECT_TRUE(rubs_out(PORT, sequences[i], KILL, 2));
	EXPECT_TRUE(backs_over_tab(PORT, "\U0001f468\u200d\U0001f4bb\t", 6));
}

TEST_F(width, of_an_emoji_sequence_goes_with_its_first_character)
{
	EXPECT_TRUE(rubs_out(PORT, "\U0001f44d\U0001f3fd", ERASE, 0));
	EXPECT_TRUE(rubs_out(PORT, "", ERASE, 2));
}

TEST_F(width, of_an_emoji_sequence_counts_for_expanded_tabs)
{
	port_stty(PORT, "xtabs");
	PRINT(PORT, "\U0001f468\u200d\U0001f4bb\t|");
	EXPECT_SCREEN(PORT, "\U0001f468\u200d\U0001f4bb      |");
}

TEST_F(width, same_one_column_for_each_half_of_a_flag)
{
	EXPECT_TRUE(rubs_out(PORT, "\U0001f1eb\U0001f1ee", ERASE, 1));
	EXPECT_TRUE(rubs_out(PORT, "", ERASE, 1));
}

static void with_retype(struct port *port)
{
	struct n_ring_settings settings;

	with_utf8(port);
	if (!on_n_ring())
		return;
	settings = port_settings(port);
	settings.flags |= N_RING_RETYPE;
	MUST(ioctl(port->fd, N_RING_SET_SETTINGS, &settings));
}

PORT_FIXTURE(retyped_width, with_retype);

/* Types @text and then @key, which must reprint the line as @left and rub out nothing. */
static bool reprints(struct port *port, const char *text, const char *key, const char *left)
{
	return bytes_match(text, echo_of(port, text, key),
			   join(BYTES("^R\r\n"), bytes_of(left, strlen(left))));
}

TEST_F(retyped_width, in_dispute_reprints_the_line)
{
	EXPECT_TRUE(reprints(PORT, "\U0001f44d\U0001f3fd", ERASE, "\U0001f44d"));
	EXPECT_TRUE(rubs_out(PORT, "", ERASE, 2));
	EXPECT_TRUE(reprints(PORT, "\u2764\ufe0f", ERASE, "\u2764"));
	EXPECT_TRUE(rubs_out(PORT, "", ERASE, 1));
	EXPECT_TRUE(reprints(PORT, "\n1\u20e3", ERASE, "1"));
	EXPECT_TRUE(reprints(PORT, "\n\U0001f1eb\U0001f1ee", ERASE, "\U0001f1eb"));
	EXPECT_TRUE(reprints(PORT, "\n\U0001f468\u200d\U0001f4bb", ERASE, "\U0001f468\u200d"));
	EXPECT_TRUE(reprints(PORT, "", ERASE, "\U0001f468"));
}

TEST_F(retyped_width, in_dispute_reprints_once_for_kill_or_werase)
{
	EXPECT_TRUE(reprints(PORT, "a \u2764\ufe0f\u2764\ufe0f", KILL, ""));
	EXPECT_TRUE(reprints(PORT, "one two\u2764\ufe0f", WERASE, "one "));
}

TEST_F(retyped_width, in_dispute_moves_the_next_tab_only)
{
	EXPECT_TRUE(reprints(PORT, "\u2764\ufe0fa\t", ERASE, "\u2764\ufe0fa"));
	EXPECT_TRUE(backs_over_tab(PORT, "\tab\t", 6));
}

TEST_F(width, same_one_column_for_narrow_characters)
{
	static const char *const narrow[] = { "é", "я", "€", "ｱ", "\U0001d400" };

	for (size_t i = 0; i < ARRAY_SIZE(narrow); i++)
		EXPECT_TRUE(rubs_out(PORT, narrow[i], ERASE, 1));
}

TEST_F(width, same_one_column_for_a_broken_sequence)
{
	EXPECT_TRUE(rubs_out(PORT, "\xe6\x97", ERASE, 1));
}

TEST_F(width, same_byte_at_a_time_without_iutf8)
{
	port_stty(PORT, "-iutf8");
	EXPECT_TRUE(rubs_out(PORT, "日", ERASE, 1));
	TYPE(PORT, "\n");
	EXPECT_READ(PORT, "\xe6\x97\n");
}

TEST_HARNESS_MAIN
