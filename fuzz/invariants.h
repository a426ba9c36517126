/* SPDX-License-Identifier: GPL-2.0 */
/* What must hold of the core's state whatever it was given. */
#ifndef FUZZ_INVARIANTS_H
#define FUZZ_INVARIANTS_H

#include <assert.h>

#include "../src/core/term.h"

void check_invariants(const struct nring_term *term);
void check_refusal(const struct nring_term *term);
void check_wiped(const struct nring_ring *ring);

#endif
