/* SPDX-License-Identifier: GPL-2.0 */
#ifndef DIFFERENTIAL_SHRINK_H
#define DIFFERENTIAL_SHRINK_H

#include "script.h"

/* Takes steps, settings and bytes out of a case for as long as it still differs. */
void shrink(struct script *script);

#endif
