/* SPDX-License-Identifier: GPL-2.0 */
/* What --help prints about options. */
#ifndef RINGCTL_HELP_H
#define RINGCTL_HELP_H

#include <stdio.h>

void help_print_options(FILE *out, unsigned int takes);

#endif
