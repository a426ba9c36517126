// SPDX-License-Identifier: GPL-2.0
/* Working out a byte's meaning from a termios, and compiling that into a table. */
#include <linux/ctype.h>
#include <linux/kernel.h>

#include "modes.h"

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

static u8 bound_char(const struct binding *binding, const struct ktermios *termios)
{
	if ((binding->iflags & ~termios->c_iflag) || (binding->lflags & ~termios->c_lflag))
		return __DISABLED_CHAR;
	return binding->index == VNEWLINE ? '\n' : termios->c_cc[binding->index];
}

static u8 bound_action(const struct binding *binding, const struct ktermios *termios, u8 value)
{
	if (value == __DISABLED_CHAR)
		return NRING_DATA;

	for (; binding->action; binding++)
		if (bound_char(binding, termios) == value)
			return binding->action;
	return NRING_DATA;
}

/* The translation that even a quoted byte gets. */
u8 nring_modes_fold(const struct ktermios *termios, u8 byte)
{
	if (termios->c_iflag & ISTRIP)
		byte &= 0x7f;
	if ((termios->c_iflag & IUCLC) && (termios->c_lflag & IEXTEN))
		byte = tolower(byte);
	return byte;
}

static u8 map_line_end(const struct ktermios *termios, u8 folded)
{
	if (folded == '\r' && (termios->c_iflag & ICRNL))
		return '\n';
	if (folded == '\n' && (termios->c_iflag & INLCR))
		return '\r';
	return folded;
}

/* What the table is compiled from, one byte at a time. */
struct nring_meaning nring_modes_classify(const struct ktermios *termios, u8 byte)
{
	u8 folded = nring_modes_fold(termios, byte);
	struct nring_meaning meaning = { NRING_DATA, folded };

	if (termios->c_lflag & EXTPROC)
		return meaning;

	meaning.action = bound_action(before_mapping, termios, folded);
	if (meaning.action != NRING_DATA)
		return meaning;

	if (folded == '\r' && (termios->c_iflag & IGNCR))
		return (struct nring_meaning){ NRING_IGNORE, folded };

	meaning.value = map_line_end(termios, folded);
	meaning.action = bound_action(after_mapping, termios, meaning.value);
	if (meaning.action == NRING_DATA && folded == '\r' && meaning.value == '\n')
		meaning.action = NRING_RETURN;
	/* A character bound to both erases a word, with or without IEXTEN. */
	if (meaning.action == NRING_KILL && meaning.value == termios->c_cc[VWERASE])
		meaning.action = NRING_WERASE;
	return meaning;
}

/* The table must not be stale. */
struct nring_meaning nring_modes_meaning(const struct nring_modes *modes, u8 byte)
{
	const struct ktermios *termios = &modes->termios;
	struct nring_meaning meaning = { modes->table->action[byte],
					 nring_modes_fold(termios, byte) };

	if (meaning.action < NRING_FIRST_URGENT && !(termios->c_lflag & EXTPROC))
		meaning.value = map_line_end(termios, meaning.value);
	return meaning;
}

/* Whether a driver with TTY_DRIVER_REAL_RAW expects its flags to be ignored. */
bool nring_modes_really_raw(const struct ktermios *termios)
{
	tcflag_t iflag = termios->c_iflag;

	return !(termios->c_lflag & (ICANON | ISIG | ECHO)) &&
	       !(iflag & (ISTRIP | IUCLC | IGNCR | ICRNL | INLCR | IXON | PARMRK)) &&
	       !nring_modes_break_signals(termios) && (iflag & (IGNPAR | INPCK)) != INPCK;
}

void nring_modes_set(struct nring_modes *modes, const struct ktermios *termios)
{
	bool external = termios->c_lflag & EXTPROC;

	modes->termios = *termios;
	modes->echoing = !external && (termios->c_lflag & ECHO);
	modes->may_echo = (termios->c_lflag & (ECHO | ECHONL)) || (termios->c_iflag & IMAXBEL);
	modes->secret = nring_modes_secret(termios);
	modes->verbatim = nring_modes_verbatim(termios);
	modes->any_key_starts = !external && (termios->c_iflag & IXON) &&
				(termios->c_iflag & IXANY);
	modes->stale = true;
}

static void compile_byte(struct nring_table *table, const struct nring_modes *modes, u8 byte)
{
	const struct ktermios *termios = &modes->termios;
	struct nring_meaning meaning = nring_modes_classify(termios, byte);

	if (meaning.action == NRING_DATA && meaning.value == byte &&
	    !nring_modes_doubles(termios, byte) &&
	    (!modes->echoing || nring_echoes_as_text(termios, byte)))
		meaning.action = NRING_PLAIN;
	table->action[byte] = meaning.action;
}

/* From the last entry to the first, so that the earlier one wins. */
static void bind_all(struct nring_table *table, const struct binding *first, size_t count,
		     const struct ktermios *termios)
{
	while (count--) {
		u8 byte = bound_char(&first[count], termios);

		if (byte != __DISABLED_CHAR)
			table->action[byte] = first[count].action;
	}
}

/* Without folding, most bytes are plain and each binding concerns one. */
static void compile_unfolded(struct nring_table *table, const struct nring_modes *modes)
{
	const struct ktermios *termios = &modes->termios;

	memset(table->action, NRING_PLAIN, sizeof(table->action));
	if (termios->c_lflag & EXTPROC)
		return;
	if (modes->echoing && (termios->c_lflag & ECHOCTL)) {
		memset(table->action, NRING_DATA, ' ');
		table->action['\t'] = NRING_PLAIN;
		table->action[0x7f] = NRING_DATA;
	}
	if (modes->echoing || nring_modes_doubles(termios, 0xff))
		table->action[0xff] = NRING_DATA;

	if (termios->c_lflag & ICANON)
		bind_all(table, after_mapping, ARRAY_SIZE(after_mapping) - 1, termios);
	bind_all(table, before_mapping, ARRAY_SIZE(before_mapping) - 1, termios);

	/* These depend on more than one binding, so they are classified in full. */
	if (termios->c_iflag & (IGNCR | ICRNL))
		compile_byte(table, modes, '\r');
	if (termios->c_iflag & INLCR)
		compile_byte(table, modes, '\n');
	if (termios->c_cc[VKILL] == termios->c_cc[VWERASE])
		compile_byte(table, modes, termios->c_cc[VKILL]);
}

static void compile_table(struct nring_table *table, const struct nring_modes *modes)
{
	unsigned int byte;

	if (modes->termios.c_iflag & (ISTRIP | IUCLC))
		for (byte = 0; byte < ARRAY_SIZE(table->action); byte++)
			compile_byte(table, modes, byte);
	else
		compile_unfolded(table, modes);
	table->not_plain = NRING_OPEN_FILTER;
	table->keys = NRING_OPEN_FILTER;
	table->has_filters = false;
	table->compiled = true;
}

/* They cost twice what the table does, and typed keys are too few to gain by them. */
void nring_modes_make_filters(struct nring_modes *modes)
{
	struct nring_table *table = &modes->tables[modes->table != modes->tables];

	nring_filter_init(&table->not_plain, table->action, NRING_DATA);
	nring_filter_init(&table->keys, table->action, NRING_FIRST_KEY);
	table->has_filters = true;
}

static bool compiled_from(const struct nring_table *table, const struct nring_source *source)
{
	return table->source.lflag == source->lflag && table->source.iflag == source->iflag &&
	       table->compiled && !memcmp(table->source.cc, source->cc, sizeof(source->cc));
}

/* Brings the table up to date. */
void nring_modes_compile(struct nring_modes *modes)
{
	const struct ktermios *termios = &modes->termios;
	struct nring_table *other = &modes->tables[modes->table == modes->tables];
	struct nring_source source = {
		.iflag = termios->c_iflag &
			 (ISTRIP | IUCLC | IGNCR | ICRNL | INLCR | IXON | PARMRK),
		.lflag = termios->c_lflag & (ICANON | ISIG | IEXTEN | ECHO | ECHOCTL | EXTPROC),
	};

	memcpy(source.cc, termios->c_cc, sizeof(source.cc));
	source.cc[VMIN] = __DISABLED_CHAR;
	source.cc[VTIME] = __DISABLED_CHAR;

	modes->stale = false;
	if (modes->table && compiled_from(modes->table, &source))
		return;
	if (!compiled_from(other, &source)) {
		other->source = source;
		compile_table(other, modes);
	}
	modes->table = other;
}
