// SPDX-License-Identifier: GPL-2.0
/* ERASE, WERASE, KILL, REPRINT and LNEXT, and what each shows. */
#include "edit.h"

/* Keeps the KILL of a huge line from holding the CPU, or outrunning the echo queue. */
#define BYTES_PER_CALL	512

static bool has_lflags(const struct nring_term *term, tcflag_t lflags)
{
	return (term->modes.termios.c_lflag & lflags) == lflags;
}

void nring_edit_reprint(struct nring_term *term)
{
	u8 key = term->modes.termios.c_cc[VREPRINT];

	nring_edit_end_erased(term);
	if (key != __DISABLED_CHAR)
		nring_echo_char(&term->echo, key);
	nring_echo_byte(&term->echo, '\n');
	nring_echo_reprint(&term->echo, term->line.start);
	term->disturbed = false;
}

void nring_edit_quote(struct nring_term *term)
{
	term->quoted = true;
	if (!term->modes.echoing)
		return;
	nring_edit_end_erased(term);
	if (has_lflags(term, ECHOCTL))
		nring_echo_text(&term->echo, (const u8 *)"^\b", 2);
}

static void cut(struct nring_term *term, unsigned long head)
{
	nring_ring_truncate(&term->ring, head);
	nring_line_shortened(&term->line);
	if (!nring_line_length(&term->line))
		term->disturbed = false;
}

/* KILL on a terminal that is not to have the line rubbed out. */
static void abandon_line(struct nring_term *term)
{
	nring_echo_retract(&term->echo, term->line.start);
	cut(term, term->line.start);
	if (!term->modes.echoing)
		return;
	nring_edit_end_erased(term);
	nring_echo_char(&term->echo, term->modes.termios.c_cc[VKILL]);
	if (has_lflags(term, ECHOK))
		nring_echo_byte(&term->echo, '\n');
}

static void begin_erased(struct nring_term *term)
{
	if (!term->printing_erased)
		nring_echo_byte(&term->echo, '\\');
	term->printing_erased = true;
}

/* KILL under ECHOPRT, of more than the echo queue is sure to hold. */
static void print_killed_line(struct nring_term *term)
{
	unsigned long end = term->ring.head;

	begin_erased(term);
	nring_echo_retract(&term->echo, term->line.start);
	cut(term, term->line.start);
	nring_echo_killed(&term->echo, end);
}

static void print_erased(struct nring_term *term, unsigned long index)
{
	begin_erased(term);
	nring_echo_char(&term->echo, *nring_ring_at(&term->ring, index));
	while (++index != term->ring.head) {
		nring_echo_byte(&term->echo, *nring_ring_at(&term->ring, index));
		/* n_tty counts columns this way, and later tabs must expand alike. */
		nring_echo_op(&term->echo, NRING_ECHO_COLUMN_BACK);
	}
}

/* Shows that the character at @index goes. False if that needs another call. */
static bool show_erased(struct nring_term *term, enum nring_action action, unsigned long index)
{
	int phase;

	if (term->must_reprint)
		return true;
	if (has_lflags(term, ECHOPRT)) {
		print_erased(term, index);
	} else if (action == NRING_ERASE && !has_lflags(term, ECHOE)) {
		nring_echo_char(&term->echo, term->modes.termios.c_cc[VERASE]);
	} else if (*nring_ring_at(&term->ring, index) == '\t') {
		phase = nring_line_tab_phase(&term->line, index);
		if (phase < 0)
			return false;
		term->must_reprint = term->retype && (phase & NRING_PHASE_DISPUTED);
		if (!term->must_reprint)
			nring_echo_untab(&term->echo, phase & ~NRING_PHASE_DISPUTED);
	} else {
		term->must_reprint = term->retype && nring_line_width_disputed(&term->line, index);
		if (!term->must_reprint)
			nring_echo_rub_out(&term->echo, nring_line_width(&term->line, index));
	}
	return true;
}

/* WERASE takes whatever follows the last word, and then the word. */
static bool passed_word(struct nring_term *term, u8 first_byte)
{
	if (!isalnum(first_byte) && first_byte != '_')
		return term->erased_word;
	term->erased_word = true;
	return false;
}

/* ERASE, WERASE or KILL. Returns false if it must be called again to finish. */
bool nring_edit_erase(struct nring_term *term, enum nring_action action)
{
	bool echoing = term->modes.echoing;
	size_t length, erased = 0;

	if (!nring_line_length(&term->line))
		return true;
	if (action == NRING_KILL && !has_lflags(term, ECHO | ECHOE | ECHOK | ECHOKE)) {
		abandon_line(term);
		return true;
	}
	if (echoing && term->retype && term->disturbed)
		nring_edit_reprint(term);
	if (action == NRING_KILL && has_lflags(term, ECHOPRT) &&
	    nring_line_length(&term->line) > NRING_ECHO_COPY_MAX &&
	    !nring_ring_secret(&term->ring, term->line.start))
		print_killed_line(term);

	while ((length = nring_line_last_char(&term->line))) {
		unsigned long index = term->ring.head - length;

		if (action == NRING_WERASE && passed_word(term, *nring_ring_at(&term->ring, index)))
			break;
		if (erased >= BYTES_PER_CALL)
			return false;
		erased += length;
		if (!nring_echo_retract(&term->echo, index) && echoing &&
		    !show_erased(term, action, index))
			return false;
		cut(term, index);
		if (action == NRING_ERASE)
			break;
	}
	term->erased_word = false;
	/* A reprint is right however the terminal drew what was erased. */
	if (term->must_reprint)
		nring_edit_reprint(term);
	term->must_reprint = false;
	if (echoing && !nring_line_length(&term->line))
		nring_edit_end_erased(term);
	return true;
}
