/* SPDX-License-Identifier: GPL-2.0 */
/* Plays a case on n_tty and on the discipline under test. */
#ifndef DIFFERENTIAL_COMPARE_H
#define DIFFERENTIAL_COMPARE_H

#include "script.h"

/* Sets up the pty, and returns the ring size of the discipline under test. */
size_t compare_open(void);
/*
 * True if the disciplines differ. @script is left as it was played: without
 * its hazards if @avoid_hazards, and ending at the first step that differs.
 */
bool differs(struct script *script, bool avoid_hazards);
/* Shows how they differed the last time that they did. */
void explain_difference(void);

#endif
