// SPDX-License-Identifier: GPL-2.0
#include <linux/ctype.h>
#include <linux/kernel.h>

#include "rules.h"

/* @value has @action if it is the control character @index and the flags are set. */
struct binding {
	u8 index;
	u8 action;
	tcflag_t iflags;
	tcflag_t lflags;
};

/* Stands for NL, which ends a line but has no slot in c_cc. */
#define VNEWLINE	NCCS

/* In each list the earlier entry wins when two share a character. */
static const struct binding before_mapping[] = {
	{ VSTART,	NRING_START,	IXON,	0 },
	{ VSTOP,	NRING_STOP,	IXON,	0 },
	{ VINTR,	NRING_INTR,	0,	ISIG },
	{ VQUIT,	NRING_QUIT,	0,	ISIG },
	{ VSUSP,	NRING_SUSP,	0,	ISIG },
	{ }
};

static const struct binding after_mapping[] = {
	{ VERASE,	NRING_ERASE,	0,	ICANON },
	{ VWERASE,	NRING_WERASE,	0,	ICANON | IEXTEN },
	{ VKILL,	NRING_KILL,	0,	ICANON },
	{ VLNEXT,	NRING_LNEXT,	0,	ICANON | IEXTEN },
	{ VREPRINT,	NRING_REPRINT,	0,	ICANON | IEXTEN | ECHO },
	{ VNEWLINE,	NRING_NEWLINE,	0,	ICANON },
	{ VEOF,		NRING_EOF,	0,	ICANON },
	{ VEOL,		NRING_EOL,	0,	ICANON },
	{ VEOL2,	NRING_EOL,	0,	ICANON | IEXTEN },
	{ VDISCARD,	NRING_DISCARD,	0,	ICANON | IEXTEN },
	{ }
};

static u8 bound_action(const struct binding *binding, const struct ktermios *termios, u8 value,
		       bool with_keys)
{
	if (value == __DISABLED_CHAR)
		return NRING_DATA;

	for (; binding->action; binding++) {
		u8 bound = binding->index == VNEWLINE ? '\n' : termios->c_cc[binding->index];

		if (bound == value &&
		    (termios->c_iflag & binding->iflags) == binding->iflags &&
		    (termios->c_lflag & binding->lflags) == binding->lflags &&
		    (with_keys || binding->action < NRING_FIRST_KEY))
			return binding->action;
	}
	return NRING_DATA;
}

/* The translation that even a quoted byte gets. */
u8 nring_rules_fold(const struct ktermios *termios, u8 byte)
{
	if (termios->c_iflag & ISTRIP)
		byte &= 0x7f;
	if ((termios->c_iflag & IUCLC) && (termios->c_lflag & IEXTEN))
		byte = tolower(byte);
	return byte;
}

static struct nring_meaning classify(const struct ktermios *termios, u8 byte, bool with_keys)
{
	u8 folded = nring_rules_fold(termios, byte);
	struct nring_meaning meaning = { NRING_DATA, folded };

	if (termios->c_lflag & EXTPROC)
		return meaning;

	meaning.action = bound_action(before_mapping, termios, folded, with_keys);
	if (meaning.action != NRING_DATA)
		return meaning;

	if (folded == '\r' && (termios->c_iflag & IGNCR))
		return (struct nring_meaning){ NRING_IGNORE, folded };
	if (folded == '\r' && (termios->c_iflag & ICRNL))
		meaning.value = '\n';
	if (folded == '\n' && (termios->c_iflag & INLCR))
		meaning.value = '\r';

	meaning.action = bound_action(after_mapping, termios, meaning.value, with_keys);
	if (meaning.action == NRING_DATA && folded == '\r' && meaning.value == '\n')
		meaning.action = NRING_RETURN;
	/* A character bound to both erases a word, with or without IEXTEN. */
	if (meaning.action == NRING_KILL && meaning.value == termios->c_cc[VWERASE])
		meaning.action = NRING_WERASE;
	return meaning;
}

/* For a byte that lookahead saw under @key_termios, which decides if it is a key. */
struct nring_meaning nring_rules_classify(const struct ktermios *key_termios,
					  const struct ktermios *termios, u8 byte)
{
	struct nring_meaning meaning = classify(key_termios, byte, true);

	return meaning.action >= NRING_FIRST_KEY ? meaning : classify(termios, byte, false);
}

static bool passes_unchanged(const struct nring_rules *rules, u8 byte)
{
	if (rules->value[byte] != byte || nring_rules_doubles(&rules->termios, byte))
		return false;
	return !rules->echoing || nring_echoes_as_text(&rules->termios, byte);
}

/* Returns whether the keys, or what a break does, have changed. */
bool nring_rules_compile(struct nring_rules *rules, const struct ktermios *termios)
{
	bool keys_changed = nring_rules_break_signals(&rules->termios) !=
			    nring_rules_break_signals(termios);
	bool external = termios->c_lflag & EXTPROC;
	bool bound[256] = { ['\n'] = true, ['\r'] = true };
	unsigned int byte, index;

	/* Shells change the termios at every prompt, so only these are looked up. */
	for (index = 0; index < NCCS; index++)
		bound[termios->c_cc[index]] = true;

	rules->termios = *termios;
	rules->echoing = !external && (termios->c_lflag & ECHO);
	rules->secret = (termios->c_lflag & (ICANON | ECHO)) == ICANON;
	rules->any_key_starts = !external && (termios->c_iflag & IXON) &&
				(termios->c_iflag & IXANY);

	for (byte = 0; byte < ARRAY_SIZE(rules->action); byte++) {
		struct nring_meaning meaning = { NRING_DATA, nring_rules_fold(termios, byte) };

		if (bound[meaning.value])
			meaning = classify(termios, byte, true);
		rules->value[byte] = meaning.value;
		if (meaning.action == NRING_DATA && passes_unchanged(rules, byte))
			meaning.action = NRING_PLAIN;
		if (max(rules->action[byte], meaning.action) >= NRING_FIRST_KEY)
			keys_changed |= rules->action[byte] != meaning.action;
		rules->action[byte] = meaning.action;
	}
	nring_sieve_init(&rules->not_plain, rules->action, NRING_DATA);
	nring_sieve_init(&rules->keys, rules->action, NRING_FIRST_KEY);
	return keys_changed;
}
