// SPDX-License-Identifier: GPL-2.0
/* The widths of the unfinished line's characters and tabs. */
#include <linux/ctype.h>
#include <linux/errno.h>

#include "echo.h"
#include "line.h"

/* Bounds the search for a first byte in a flood of UTF-8 continuation bytes. */
#define CHAR_LENGTH_MAX		4096
#define CHECKPOINTS_PER_CALL	64
#define JOINER_LENGTH		3
#define JOINER_LAST_BYTE	0x8d

/* The length in bytes of the line's last character, or 0 if its first byte is missing. */
size_t nring_line_last_char(const struct nring_line *line)
{
	size_t limit = nring_line_length(line);
	size_t length;

	if (!(line->termios->c_iflag & IUTF8))
		return min_t(size_t, limit, 1);

	for (length = 1; length <= limit; length++)
		if (!nring_utf8_continues(*nring_ring_at(line->ring, line->ring->head - length)) ||
		    length == CHAR_LENGTH_MAX)
			return length;
	return 0;
}

/* @code is 0 unless the character is whole UTF-8 of more than a byte. */
struct glyph {
	unsigned int width;
	u32 code;
};

/* Decodes the character at @index, going on from @utf8. */
static struct glyph decode(const struct nring_line *line, unsigned long index,
			   struct nring_utf8 utf8)
{
	int width = nring_utf8_step(&utf8, *nring_ring_at(line->ring, index));

	while (utf8.missing && ++index != line->ring->head) {
		u8 byte = *nring_ring_at(line->ring, index);

		if (!nring_utf8_continues(byte))
			break;
		width += nring_utf8_step(&utf8, byte);
	}
	return (struct glyph){ width, utf8.missing ? 0 : utf8.code };
}

static bool may_follow_joiner(const struct nring_line *line, unsigned long index)
{
	return index != line->start && *nring_ring_at(line->ring, index - 1) == JOINER_LAST_BYTE;
}

static struct nring_utf8 context_of(const struct nring_line *line, unsigned long index)
{
	size_t back = min_t(size_t, index - line->start, NRING_SEQUENCE_CONTEXT);
	struct nring_utf8 utf8 = {};

	for (; back; back--)
		nring_utf8_step(&utf8, *nring_ring_at(line->ring, index - back));
	return utf8;
}

static struct glyph glyph_at(const struct nring_line *line, unsigned long index)
{
	u8 byte = *nring_ring_at(line->ring, index);
	struct glyph glyph;

	if (iscntrl(byte))
		return (struct glyph){ line->termios->c_lflag & ECHOCTL ? 2 : 0 };
	if (byte < 0x80 || !(line->termios->c_iflag & IUTF8))
		return (struct glyph){ 1 };

	glyph = decode(line, index, (struct nring_utf8){});
	if (nring_code_modifies(glyph.code) ||
	    (may_follow_joiner(line, index) && nring_code_is_emoji(glyph.code)))
		glyph = decode(line, index, context_of(line, index));
	return glyph;
}

/* The columns that the character at @index, which is no tab, adds to those before it. */
unsigned int nring_line_width(const struct nring_line *line, unsigned long index)
{
	return glyph_at(line, index).width;
}

/* Whether terminals disagree on what erasing that character leaves. */
bool nring_line_width_disputed(const struct nring_line *line, unsigned long index)
{
	u32 code = glyph_at(line, index).code;

	if (!code)
		return false;
	return nring_code_joins(code) ||
	       (index - line->start >= JOINER_LENGTH &&
		glyph_at(line, index - JOINER_LENGTH).code == NRING_ZERO_WIDTH_JOINER);
}

static size_t checkpoints_before(size_t offset)
{
	return offset ? (offset - 1) / NRING_CHECKPOINT_STEP : 0;
}

/* Measures back from @offset to a tab, the line's start or the checkpoint before. */
static u8 phase_at(const struct nring_line *line, size_t offset)
{
	size_t passed = checkpoints_before(offset);
	u8 base = passed ? line->checkpoints[passed - 1] : 0;
	unsigned int columns = 0;
	u8 disputed = 0;

	while (offset-- > passed * NRING_CHECKPOINT_STEP) {
		struct glyph glyph;

		if (*nring_ring_at(line->ring, line->start + offset) == '\t') {
			base = NRING_PHASE_AFTER_TAB;
			break;
		}
		glyph = glyph_at(line, line->start + offset);
		columns += glyph.width;
		if (glyph.code && nring_code_joins(glyph.code))
			disputed = NRING_PHASE_DISPUTED;
	}
	return (base & ~(NRING_TAB_WIDTH - 1)) | disputed | ((base + columns) % NRING_TAB_WIDTH);
}

/* The phase of the tab at @index, or -EAGAIN if a long line needs more calls. */
int nring_line_tab_phase(struct nring_line *line, unsigned long index)
{
	size_t offset = index - line->start;
	unsigned int budget = CHECKPOINTS_PER_CALL;

	for (; line->checked < checkpoints_before(offset); line->checked++) {
		if (!budget--)
			return -EAGAIN;
		line->checkpoints[line->checked] =
			phase_at(line, (line->checked + 1) * NRING_CHECKPOINT_STEP);
	}
	return phase_at(line, offset);
}

void nring_line_shortened(struct nring_line *line)
{
	/* What is typed next may complete a character, and so change its width. */
	size_t settled = max_t(size_t, nring_line_length(line), NRING_UTF8_MAX) - NRING_UTF8_MAX;

	line->checked = min_t(size_t, line->checked, settled / NRING_CHECKPOINT_STEP);
}
