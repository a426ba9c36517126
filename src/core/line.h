/* SPDX-License-Identifier: GPL-2.0 */
/* Measuring the unfinished line as its echo stands on the screen. */
#ifndef NRING_LINE_H
#define NRING_LINE_H

#include <linux/termios.h>

#include "ring.h"

/* Bytes between checkpoints, which bounds the work of erasing one tab. */
#define NRING_CHECKPOINT_STEP	1024

/**
 * struct nring_line - the bytes from @start to the ring's head; the producer's
 * @ring: the input ring
 * @termios: the flags in force
 * @start: where the line begins
 * @checkpoints: the tab phase after each NRING_CHECKPOINT_STEP bytes of it
 * @checked: how many of them are filled in
 */
struct nring_line {
	const struct nring_ring *ring;
	const struct ktermios *termios;
	unsigned long start;
	u8 *checkpoints;
	size_t checked;
};

static inline size_t nring_line_length(const struct nring_line *line)
{
	return line->ring->head - line->start;
}

static inline void nring_line_begin(struct nring_line *line, unsigned long start)
{
	line->start = start;
	line->checked = 0;
}

size_t nring_line_last_char(const struct nring_line *line);
unsigned int nring_line_width(const struct nring_line *line, unsigned long index);
bool nring_line_width_disputed(const struct nring_line *line, unsigned long index);
int nring_line_tab_phase(struct nring_line *line, unsigned long index);
void nring_line_shortened(struct nring_line *line);

#endif
