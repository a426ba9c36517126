/* SPDX-License-Identifier: GPL-2.0 */
/* Telling a misspelt device from one that is only unplugged. */
#ifndef RINGCTL_SPELLING_H
#define RINGCTL_SPELLING_H

void spelling_check(const char *label);

#endif
