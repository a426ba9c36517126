/* SPDX-License-Identifier: GPL-2.0 */
/* Output processing, which program output and echo share. */
#ifndef NRING_OUTPUT_H
#define NRING_OUTPUT_H

#include <linux/termios.h>

#include "width.h"

#define NRING_TAB_WIDTH		8U
/* The most that one byte or one echo operation turns into. */
#define NRING_EXPANSION_MAX	NRING_TAB_WIDTH

/**
 * struct nring_cursor - where the terminal's cursor is believed to be
 * @column: now
 * @line_column: where the echo of the unfinished line began
 * @utf8: the character that is partly sent
 */
struct nring_cursor {
	unsigned int column;
	unsigned int line_column;
	struct nring_utf8 utf8;
};

/* The unfilled part of a buffer. */
struct nring_sink {
	u8 *next;
	u8 *end;
};

static inline size_t nring_sink_room(const struct nring_sink *sink)
{
	return sink->end - sink->next;
}

static inline void nring_cursor_back(struct nring_cursor *cursor, unsigned int columns)
{
	cursor->column = cursor->column > columns ? cursor->column - columns : 0;
}

static inline unsigned int nring_tab_columns(unsigned int column)
{
	return NRING_TAB_WIDTH - column % NRING_TAB_WIDTH;
}

size_t nring_output_render(struct nring_cursor *cursor, const struct ktermios *termios,
			   const u8 *text, size_t count, struct nring_sink *sink);

#endif
