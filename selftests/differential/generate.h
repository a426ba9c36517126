/* SPDX-License-Identifier: GPL-2.0 */
#ifndef DIFFERENTIAL_GENERATE_H
#define DIFFERENTIAL_GENERATE_H

#include <stdint.h>

#include "script.h"

/* Builds the case for @seed. Only a ring of n_tty's size is ever filled. */
void generate(struct script *script, uint64_t seed, size_t ring_size);

#endif
