/* SPDX-License-Identifier: GPL-2.0 */
/* What each input byte means under a termios. */
#ifndef NRING_MODES_H
#define NRING_MODES_H

#include <linux/ctype.h>
#include <linux/termios.h>

#include "scan.h"

enum nring_action {
	NRING_PLAIN,		/* stored and echoed as it is, so copied in runs */
	NRING_DATA,		/* stored, but translated, doubled or echoed as ^X */
	NRING_RETURN,		/* a CR stored and echoed as NL, outside canonical mode */
	NRING_IGNORE,
	NRING_NEWLINE,
	NRING_EOF,
	NRING_EOL,
	NRING_ERASE,
	NRING_WERASE,
	NRING_KILL,
	NRING_REPRINT,
	NRING_DISCARD,
	NRING_ERROR,		/* in no table: the driver has flagged the byte */
	/* The keys: what lookahead has to follow. From START on they are urgent. */
	NRING_LNEXT,
	NRING_START,
	NRING_STOP,
	NRING_INTR,
	NRING_QUIT,
	NRING_SUSP,
	NRING_BREAK,		/* in no table: a break under BRKINT */
};

#define NRING_FIRST_KEY		NRING_LNEXT
#define NRING_FIRST_URGENT	NRING_START

/* @value is the byte after translation. */
struct nring_meaning {
	u8 action;
	u8 value;
};

/* All of a termios that a table depends on. */
struct nring_source {
	tcflag_t iflag;
	tcflag_t lflag;
	cc_t cc[NCCS];
};

/**
 * struct nring_table - a termios, compiled
 * @action: an enum nring_action for each byte
 * @not_plain: finds bytes that end a run
 * @keys: finds keys
 * @source: what it was compiled from
 * @compiled: it has been
 * @has_filters: until then, @not_plain and @keys pass every byte
 */
struct nring_table {
	u8 action[256];
	struct nring_filter not_plain;
	struct nring_filter keys;
	struct nring_source source;
	bool compiled;
	bool has_filters;
};

/**
 * struct nring_modes - a termios, and what follows from it
 * @termios: the source
 * @echoing: input is echoed
 * @may_echo: that, or a newline or a bell may be
 * @secret: input may be a password
 * @verbatim: every byte but an urgent key is stored as it came, and none is echoed
 * @any_key_starts: IXANY is in force
 * @stale: @table is an earlier termios's. It is replaced when input comes, as
 *	many a termios is gone again before any does.
 * @table: one of @tables
 * @tables: the last two that were used, since a shell alternates between two
 */
struct nring_modes {
	struct ktermios termios;
	bool echoing;
	bool may_echo;
	bool secret;
	bool verbatim;
	bool any_key_starts;
	bool stale;
	const struct nring_table *table;
	struct nring_table tables[2];
};

void nring_modes_set(struct nring_modes *modes, const struct ktermios *termios);
void nring_modes_compile(struct nring_modes *modes);
void nring_modes_make_filters(struct nring_modes *modes);
u8 nring_modes_fold(const struct ktermios *termios, u8 byte);
struct nring_meaning nring_modes_meaning(const struct nring_modes *modes, u8 byte);
struct nring_meaning nring_modes_classify(const struct ktermios *termios, u8 byte);
bool nring_modes_really_raw(const struct ktermios *termios);

static inline bool nring_modes_secret(const struct ktermios *termios)
{
	return (termios->c_lflag & (ICANON | ECHO)) == ICANON;
}

static inline bool nring_modes_verbatim(const struct ktermios *termios)
{
	return !(termios->c_lflag & (ICANON | ECHO)) &&
	       !(termios->c_iflag & (ISTRIP | IUCLC | IGNCR | ICRNL | INLCR | PARMRK));
}

static inline bool nring_modes_break_signals(const struct ktermios *termios)
{
	return (termios->c_iflag & (IGNBRK | BRKINT)) == BRKINT;
}

/* Whether @value is stored twice, to tell it from the start of an error mark. */
static inline bool nring_modes_doubles(const struct ktermios *termios, u8 value)
{
	return value == 0xff && (termios->c_iflag & PARMRK) && !(termios->c_lflag & EXTPROC);
}

/* Whether the echo of @value is the byte itself, sent through output processing. */
static inline bool nring_echoes_as_text(const struct ktermios *termios, u8 value)
{
	if (iscntrl(value))
		return value == '\t' || !(termios->c_lflag & ECHOCTL);
	return value != 0xff;
}

#endif
