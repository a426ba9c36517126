/* SPDX-License-Identifier: GPL-2.0 */
/* Choosing each terminal's discipline as it is opened, for as long as there are rules. */
#ifndef NRING_CHOOSER_H
#define NRING_CHOOSER_H

#include <linux/tty.h>

#include "rulebook.h"

int nring_chooser_set(struct nring_rulebook *book);
struct nring_rulebook *nring_chooser_copy(void);
bool nring_chooser_find(u32 scope, const char *name, struct nring_match *match);
u32 nring_chooser_scope(dev_t device);
u64 nring_chooser_fallbacks(void);
int nring_chooser_detach(struct tty_struct *tty);

#endif
