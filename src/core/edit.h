/* SPDX-License-Identifier: GPL-2.0 */
/* The editing keys of canonical mode. */
#ifndef NRING_EDIT_H
#define NRING_EDIT_H

#include "term.h"

/* Closes ECHOPRT's list of erased characters, before any other echo. */
static inline void nring_edit_end_erased(struct nring_term *term)
{
	if (unlikely(term->printing_erased)) {
		nring_echo_byte(&term->echo, '/');
		term->printing_erased = false;
	}
}

bool nring_edit_erase(struct nring_term *term, enum nring_action action);
void nring_edit_reprint(struct nring_term *term);
void nring_edit_quote(struct nring_term *term);

#endif
