// SPDX-License-Identifier: GPL-2.0
#include <poll.h>
#include <stddef.h>
#include <string.h>
#include <sys/param.h>

#include "avoid.h"
#include "stty.h"

/* n_tty stops taking input up to three bytes before its ring is full. */
#define NEARLY_FULL	(N_TTY_RING_SIZE - 3)
/* A pty takes this much whatever the timing. Later keys may arrive at any time. */
#define SURELY_TAKEN	(N_TTY_RING_SIZE + 3000)
/* A line of the backlog can be made of parts from several termios. */
#define LINE_PART_MAX	(NEARLY_FULL / 3)
/* n_tty sends echo early once this much waits, and loses it past the limit. */
#define ECHO_BATCH	256
#define ECHO_LIMIT	3500
#define CORE_READ_SIZE	64

struct hazard_info hazards[HAZARDS] = {
	[LARGE_VMIN] = { "large-vmin", "n_tty returns 64 bytes when VMIN is larger" },
	[ECHO_OVERFLOW] = { "echo-overflow", "n_tty loses echo that outgrows its buffer" },
	[LONG_LINE] = { "long-line", "n_tty cuts a line at 4 KiB" },
	[WHOLE_BACKLOG_READ] = { "whole-backlog-read", "n_tty's raw read stops at 4 KiB" },
	[SIGNAL_BEHIND_BACKLOG] = { "signal-behind-backlog", "n_tty waits for a read" },
	[FLOW_BEHIND_BACKLOG] = { "flow-behind-backlog",
		"n_tty's lookahead ignores LNEXT, ISTRIP, IUCLC, IXANY and EXTPROC" },
	[TERMIOS_AFTER_EARLY_KEY] = { "termios-after-early-key",
		"n_tty can make data of a flow key that has acted" },
	[TCSAFLUSH_WITH_BACKLOG] = { "tcsaflush-with-backlog", "n_tty spares the backlog" },
	[FAR_FLUSH_WITH_BACKLOG] = { "far-flush-with-backlog", "n_tty swallows later flow keys" },
	[INJECT_WHEN_FULL] = { "inject-when-full", "n_tty drops even a signal or flow key" },
	[PARMRK_OVERRUN] = { "parmrk-overrun",
		"n_tty halves a doubled 0xff in an overlong line, or overruns its ring" },
	[PARMRK_RESERVE] = { "parmrk-reserve",
		"n_tty fills the two bytes that PARMRK kept free only after a read" },
	[EXTPROC_OVERRUN] = { "extproc-overrun",
		"with ICANON and EXTPROC, n_tty overwrites a full ring" },
	[EXTPROC_LOST_EOF] = { "extproc-lost-eof",
		"with EXTPROC, n_tty drops a final ^D at some offsets of a read" },
	[FIONREAD_FULL_RING] = { "fionread-full-ring", "n_tty counts an EOF in its last slot" },
	[ECHO_REPLAY] = { "echo-replay",
		"after an unseen LNEXT ends ECHOPRT's erasing, n_tty sends 4 KiB of old echo" },
	[ECHO_RACE] = { "echo-race", "echo already on its way races with a flush or a stop" },
	[READER_RACE] = { "reader-race", "a reader that was woken races with a flush" },
	[REFILL_RACE] = { "refill-race", "a raw read also takes input whose turn comes meanwhile" },
	[FLIP_BUFFERS_FULL] = { "flip-buffers-full",
		"when a key deep in a paste arrives depends on timing" },
};

/* What a key may be. One that collides with others is all of them. */
enum {
	KEY_START	= 1 << 0,
	KEY_STOP	= 1 << 1,
	KEY_SIGNAL	= 1 << 2,
	KEY_EOF		= 1 << 3,
	KEY_LNEXT	= 1 << 4,
	KEY_END		= 1 << 5,
	KEY_ERASE	= 1 << 6,
	KEY_WHOLE_LINE	= 1 << 7,	/* its echo can be as long as the line */
	KEY_DOUBLED	= 1 << 8,
	KEY_MISREAD	= 1 << 9,	/* a flow key to only one of n_tty's two paths */
	KEY_CONTROL	= 1 << 10,
	KEY_FLOW	= KEY_START | KEY_STOP | KEY_MISREAD,
};

/* The keys of one step so far. They reach the discipline together. */
struct burst {
	size_t keys, echo;
	bool echo_sent;
};

static bool is(const struct termios *termios, int index, unsigned char key)
{
	return key && key == termios->c_cc[index];
}

static bool edited_elsewhere(const struct termios *termios)
{
	return (termios->c_lflag & (ICANON | EXTPROC)) == (ICANON | EXTPROC);
}

static unsigned int flow_meaning(const struct termios *termios, unsigned char key)
{
	if (!(termios->c_iflag & IXON))
		return 0;
	return (key == termios->c_cc[VSTART] ? KEY_START : 0) |
	       (key == termios->c_cc[VSTOP] ? KEY_STOP : 0);
}

static unsigned int canonical_meaning(const struct termios *termios, unsigned char key)
{
	const tcflag_t visual_kill = ECHOE | ECHOK | ECHOKE;
	bool extended = termios->c_lflag & IEXTEN;
	unsigned int meaning = 0;

	if (key == '\n' || is(termios, VEOL, key) || (extended && is(termios, VEOL2, key)))
		meaning |= KEY_END;
	if (is(termios, VEOF, key))
		meaning |= KEY_END | KEY_EOF;
	if (is(termios, VERASE, key))
		meaning |= KEY_ERASE;
	if (is(termios, VKILL, key))
		meaning |= (termios->c_lflag & visual_kill) == visual_kill ||
			   is(termios, VWERASE, key) ? KEY_WHOLE_LINE : KEY_ERASE;
	if (extended && (is(termios, VWERASE, key) || is(termios, VREPRINT, key)))
		meaning |= KEY_WHOLE_LINE;
	if (extended && is(termios, VLNEXT, key))
		meaning |= KEY_LNEXT;
	return meaning;
}

static unsigned char translate(const struct termios *termios, unsigned char key)
{
	if (termios->c_iflag & ISTRIP)
		key &= 0x7f;
	/* The kernel's capitals are those of Latin-1. */
	if (termios->c_iflag & IUCLC && termios->c_lflag & IEXTEN &&
	    ((key >= 'A' && key <= 'Z') || (key >= 0xc0 && key <= 0xde && key != 0xd7)))
		key += 'a' - 'A';
	return key;
}

static unsigned int meaning_of(const struct termios *termios, unsigned char raw)
{
	unsigned char key = translate(termios, raw);
	unsigned int meaning = key ? flow_meaning(termios, key) : 0;

	if (termios->c_lflag & EXTPROC)
		return flow_meaning(termios, raw) ? KEY_MISREAD : 0;
	if (meaning != flow_meaning(termios, raw))
		meaning |= KEY_MISREAD;
	if (termios->c_lflag & ISIG &&
	    (is(termios, VINTR, key) || is(termios, VQUIT, key) || is(termios, VSUSP, key)))
		meaning |= KEY_SIGNAL;
	if (key == 0xff && termios->c_iflag & PARMRK)
		meaning |= KEY_DOUBLED;
	if (key < ' ' || key == 0x7f || key == 0xff)
		meaning |= KEY_CONTROL;
	if (key == '\r' && termios->c_iflag & ICRNL)
		key = '\n';
	else if (key == '\n' && termios->c_iflag & INLCR)
		key = '\r';
	return meaning | (termios->c_lflag & ICANON ? canonical_meaning(termios, key) : 0);
}

/* The most that a key can put in n_tty's echo buffer. */
static size_t echo_cost(const struct termios *termios, unsigned int meaning, size_t line)
{
	if (!(termios->c_lflag & (ECHO | ECHONL)) || termios->c_lflag & EXTPROC)
		return 0;
	if (meaning & KEY_WHOLE_LINE)
		return 8 + 6 * line;
	/* A line's end pays for the mark at the start of the next. */
	return meaning & KEY_ERASE ? 16 : meaning ? 6 : 1;
}

static bool avoids(enum hazard hazard, bool present)
{
	if (!present || hazards[hazard].allowed)
		return false;
	hazards[hazard].avoided++;
	return true;
}

static bool avoids_behind_backlog(const struct tracker *tracker, const struct termios *termios,
				  unsigned int meaning)
{
	bool any_key_starts = (termios->c_iflag & (IXON | IXANY)) == (IXON | IXANY);

	return avoids(SIGNAL_BEHIND_BACKLOG, meaning & KEY_SIGNAL) ||
	       avoids(FLIP_BUFFERS_FULL, meaning & KEY_FLOW && tracker->input >= SURELY_TAKEN) ||
	       avoids(TERMIOS_AFTER_EARLY_KEY, meaning & KEY_FLOW && tracker->signal_waits) ||
	       avoids(FLOW_BEHIND_BACKLOG, meaning & KEY_MISREAD ||
		      (meaning & (KEY_START | KEY_STOP) && tracker->quoting) ||
		      (any_key_starts && (tracker->stopped || meaning & KEY_STOP)));
}

/* Whether n_tty may have sent part of the burst's echo, by its own batching. */
static bool batch_is_over(const struct tracker *tracker, const struct termios *termios,
			  const struct burst *burst)
{
	/* It takes no more keys at once than fit, and under PARMRK each might take three. */
	size_t reserved = termios->c_iflag & PARMRK ? 2 * burst->keys + 3 : 0;

	if (!burst->keys || !(termios->c_lflag & (ECHO | ECHONL)))
		return false;
	return burst->echo >= ECHO_BATCH || tracker->input + reserved >= NEARLY_FULL;
}

static bool surely_ends_line(const struct termios *termios, unsigned int meaning, bool quoting)
{
	return (meaning & ~(KEY_CONTROL | KEY_EOF)) == KEY_END && !quoting &&
	       !(termios->c_iflag & IGNCR);
}

static bool admit_key(struct tracker *tracker, const struct termios *termios,
		      struct burst *burst, unsigned int meaning)
{
	size_t stored = meaning & KEY_DOUBLED ? 2 : 1;
	bool overlong = termios->c_lflag & ICANON && tracker->line + stored >= N_TTY_RING_SIZE;
	size_t echo = echo_cost(termios, meaning, tracker->line);
	bool full = tracker->input >= NEARLY_FULL;
	bool behind = tracker->backlog || (full && tracker->has_record);
	bool held = tracker->stopped || meaning & (KEY_STOP | KEY_WHOLE_LINE);
	bool flushes = meaning & KEY_SIGNAL && !(termios->c_lflag & NOFLSH);

	if (avoids(LONG_LINE, termios->c_lflag & ICANON && tracker->line >= NEARLY_FULL &&
		   tracker->ring_size > N_TTY_RING_SIZE) ||
	    avoids(ECHO_OVERFLOW, held && tracker->held_echo + echo > ECHO_LIMIT) ||
	    avoids(PARMRK_OVERRUN, overlong && meaning & KEY_DOUBLED) ||
	    avoids(EXTPROC_OVERRUN, full && edited_elsewhere(termios)) ||
	    avoids(FIONREAD_FULL_RING, overlong && meaning & KEY_EOF) ||
	    avoids(ECHO_REPLAY, meaning & KEY_LNEXT && tracker->printing_erased &&
		   (termios->c_lflag & (ECHO | ECHOCTL)) == ECHO) ||
	    avoids(ECHO_RACE, (flushes && burst->echo_sent) ||
		   ((flushes || meaning & KEY_STOP) && batch_is_over(tracker, termios, burst))) ||
	    avoids(READER_RACE, flushes && burst->keys && tracker->awaiting) ||
	    (behind && avoids_behind_backlog(tracker, termios, meaning)))
		return false;

	burst->keys++;
	burst->echo += echo;
	burst->echo_sent |= meaning & KEY_START || (meaning & KEY_SIGNAL && !flushes) ||
			    (tracker->stopped && termios->c_iflag & IXANY);
	tracker->input += stored;
	tracker->line = surely_ends_line(termios, meaning, tracker->quoting) ?
			0 : tracker->line + stored;
	if (termios->c_lflag & ICANON)
		tracker->longest_line = MAX(tracker->longest_line, tracker->line);
	tracker->held_echo += held ? echo : 0;
	tracker->backlog = behind;
	tracker->key_acted_early |= behind && meaning & KEY_FLOW;
	tracker->has_record |= meaning & KEY_END || !(termios->c_lflag & ICANON);
	tracker->stopped |= meaning & KEY_STOP;
	if (meaning & (KEY_ERASE | KEY_WHOLE_LINE) && termios->c_lflag & ECHOPRT)
		tracker->printing_erased = true;
	else if (!meaning && echo)
		tracker->printing_erased &= !(termios->c_lflag & ECHO);
	tracker->quoting = meaning & KEY_LNEXT;
	return true;
}

static bool admit_keys(struct tracker *tracker, const struct termios *termios, struct bytes *keys)
{
	struct burst burst = { .echo = tracker->held_echo + 2 };
	unsigned int meaning = 0;
	size_t len;

	for (len = 0; len < keys->len; len++) {
		if (!len || keys->data[len] != keys->data[len - 1])
			meaning = meaning_of(termios, keys->data[len]);
		if (!admit_key(tracker, termios, &burst, meaning))
			break;
		if (tracker->backlog)
			tracker->waiting[tracker->waiting_len++] = keys->data[len];
	}
	keys->len = len;
	return len;
}

/* What the backlog's keys would be under some termios. */
struct survey {
	unsigned int meanings;
	size_t echo, largest_echo;
	size_t longest_line, last_line;
	size_t doubled;
	bool quoting;
};

static struct survey survey_backlog(const struct tracker *tracker, const struct termios *termios)
{
	struct survey survey = { .quoting = true };
	unsigned int meanings[256];

	for (int key = 0; key < 256; key++)
		meanings[key] = meaning_of(termios, key);
	for (size_t i = 0; i < tracker->waiting_len; i++) {
		unsigned int meaning = meanings[tracker->waiting[i]];
		size_t line = MAX(survey.last_line, tracker->longest_line);
		size_t echo = echo_cost(termios, meaning, line);

		survey.meanings |= meaning;
		survey.echo += echo;
		survey.largest_echo = MAX(survey.largest_echo, echo);
		survey.doubled += !!(meaning & KEY_DOUBLED);
		if (surely_ends_line(termios, meaning, survey.quoting))
			survey.last_line = 0;
		else if (termios->c_lflag & ICANON)
			survey.last_line += meaning & KEY_DOUBLED ? 2 : 1;
		survey.longest_line = MAX(survey.longest_line, survey.last_line);
		survey.quoting = meaning & KEY_LNEXT;
	}
	return survey;
}

/* The backlog takes its meanings from @next, so its keys must be admitted again. */
static bool admit_for_backlog(struct tracker *tracker, const struct termios *next)
{
	struct survey survey = survey_backlog(tracker, next);
	size_t longest = MAX(survey.longest_line, tracker->longest_line);
	bool signals = survey.meanings & KEY_SIGNAL, flow = survey.meanings & KEY_FLOW;
	bool any_key_starts = (next->c_iflag & (IXON | IXANY)) == (IXON | IXANY);

	if (avoids(TERMIOS_AFTER_EARLY_KEY, tracker->key_acted_early || (signals && flow)) ||
	    avoids(FLIP_BUFFERS_FULL, (signals || flow) && tracker->input >= SURELY_TAKEN) ||
	    avoids(FLOW_BEHIND_BACKLOG, any_key_starts && tracker->stopped) ||
	    avoids(LONG_LINE, next->c_lflag & ICANON && longest > LINE_PART_MAX) ||
	    avoids(EXTPROC_OVERRUN, edited_elsewhere(next)) ||
	    avoids(ECHO_OVERFLOW, survey.largest_echo > ECHO_LIMIT) ||
	    avoids(ECHO_RACE, signals && survey.echo && !(next->c_lflag & NOFLSH)) ||
	    avoids(ECHO_REPLAY, survey.meanings & KEY_LNEXT &&
		   (tracker->printing_erased || next->c_lflag & ECHOPRT) &&
		   (next->c_lflag & (ECHO | ECHOCTL)) == ECHO))
		return false;

	tracker->signal_waits |= signals;
	tracker->longest_line = longest;
	tracker->line = MIN(tracker->line, longest) + survey.last_line;
	tracker->input += survey.doubled;
	tracker->quoting |= survey.quoting;
	tracker->printing_erased |= next->c_lflag & ECHOPRT &&
				    survey.meanings & (KEY_ERASE | KEY_WHOLE_LINE);
	return true;
}

static bool admit_termios(struct tracker *tracker, const struct termios *termios,
			  const struct step *step)
{
	struct termios next = *termios;

	stty_apply(&next, step->bytes.data);
	if (tracker->backlog)
		return !avoids(TCSAFLUSH_WITH_BACKLOG, step->action == STTY_FLUSH) &&
		       !avoids(PARMRK_RESERVE, termios->c_iflag & ~next.c_iflag & PARMRK) &&
		       admit_for_backlog(tracker, &next);
	/* What was typed without ICANON becomes a finished line. */
	if (!(termios->c_lflag & ICANON))
		tracker->line = 0;
	return true;
}

/* A read brings the backlog's turn, and its echo. */
static bool admit_read(struct tracker *tracker, const struct termios *termios, struct step *step)
{
	size_t echo;

	if (!tracker->backlog)
		return true;
	if (avoids(WHOLE_BACKLOG_READ, step->action == READ && passes_unchanged(termios) &&
		   step->number >= N_TTY_RING_SIZE))
		step->number = N_TTY_RING_SIZE - 1;
	if (avoids(REFILL_RACE, step->action == READ && !(termios->c_lflag & ICANON) &&
		   !passes_unchanged(termios) && tracker->readable &&
		   step->number > tracker->readable))
		step->number = tracker->readable;
	echo = tracker->stopped ? survey_backlog(tracker, termios).echo : 0;
	if (avoids(ECHO_OVERFLOW, echo && tracker->held_echo + echo > ECHO_LIMIT))
		return false;
	tracker->held_echo += echo;
	return true;
}

void tracker_reset(struct tracker *tracker, size_t ring_size)
{
	memset(tracker, 0, offsetof(struct tracker, waiting));
	tracker->ring_size = ring_size;
}

bool tracker_admit(struct tracker *tracker, const struct termios *termios, struct step *step)
{
	bool large_vmin = !(termios->c_lflag & ICANON) && termios->c_cc[VMIN] > CORE_READ_SIZE &&
			  step->number > CORE_READ_SIZE;

	switch (step->action) {
	case STTY:
	case STTY_FLUSH:
		return admit_termios(tracker, termios, step);
	case INJECT:
		return !avoids(INJECT_WHEN_FULL, tracker->has_record &&
			       tracker->input >= NEARLY_FULL) &&
		       admit_keys(tracker, termios, &step->bytes);
	case TYPE:
		return admit_keys(tracker, termios, &step->bytes);
	case READ:
		return !avoids(LARGE_VMIN, large_vmin && tracker->readable > CORE_READ_SIZE) &&
		       admit_read(tracker, termios, step);
	case DRAIN:
		return !avoids(LARGE_VMIN, large_vmin) &&
		       !avoids(EXTPROC_LOST_EOF, edited_elsewhere(termios)) &&
		       admit_read(tracker, termios, step);
	case AWAIT:
		return !avoids(LARGE_VMIN, large_vmin);
	case FAR_FLUSH:
		return !avoids(FAR_FLUSH_WITH_BACKLOG,
			       tracker->backlog && step->number != TCIFLUSH);
	default:
		return true;
	}
}

bool tracker_saw_loss(const struct tracker *tracker, const struct termios *termios,
		      const struct step *step, const struct outcome *outcome)
{
	/* Under EXTPROC every key is stored. */
	size_t waiting = tracker->readable + (step->action == TYPE ? step->bytes.len : 0);

	return avoids(EXTPROC_LOST_EOF, edited_elsewhere(termios) && !outcome->readable &&
		      outcome->read_len && outcome->read_len + 1 == waiting);
}

static void end_backlog(struct tracker *tracker)
{
	tracker->backlog = false;
	tracker->key_acted_early = false;
	tracker->signal_waits = false;
	tracker->longest_line = tracker->line;
	tracker->waiting_len = 0;
}

/* Only the newest keys can still be waiting. */
static void forget_keys_read(struct tracker *tracker)
{
	size_t left = MIN(tracker->waiting_len, tracker->input);

	memmove(tracker->waiting, tracker->waiting + tracker->waiting_len - left, left);
	tracker->waiting_len = left;
}

void tracker_update(struct tracker *tracker, const struct termios *termios,
		    const struct step *step, const struct outcome *outcome)
{
	bool by_line = (termios->c_lflag & (ICANON | EXTPROC)) == ICANON;

	tracker->readable = outcome->readable;
	tracker->has_record = !by_line || outcome->events & POLLIN;
	tracker->awaiting = outcome->awaiting;
	tracker->stopped = !(outcome->events & POLLOUT);
	if (!by_line && outcome->readable < NEARLY_FULL)
		tracker->input = outcome->readable;
	else if (step->action == STTY_FLUSH || (step->action == FLUSH && step->number != TCOFLUSH))
		tracker->input = 0;
	else
		tracker->input -= outcome->read_len < tracker->input ? outcome->read_len :
								       tracker->input;
	if (!tracker->has_record && tracker->input > N_TTY_RING_SIZE)
		tracker->input = N_TTY_RING_SIZE;
	if (tracker->line > tracker->input)
		tracker->line = tracker->input;
	if (!tracker->has_record || tracker->input < NEARLY_FULL)
		end_backlog(tracker);
	forget_keys_read(tracker);
	if (!tracker->stopped)
		tracker->held_echo = 0;
}
