/* SPDX-License-Identifier: GPL-2.0 */
/* Termios settings in the words of stty(1), without the cost of running it. */
#ifndef SELFTESTS_STTY_H
#define SELFTESTS_STTY_H

#include <stdbool.h>
#include <stdio.h>
#include <termios.h>

/*
 * Applies words such as "-icanon xtabs min 5 erase ^H eol 0xff intr undef".
 * "sane" is how the kernel sets up a new terminal, and "raw" is cfmakeraw(3).
 * False, with a message, at a word that it does not know.
 */
bool stty_apply(struct termios *termios, const char *words);
/* The length of the first setting in @words, with its value and the spaces before. */
size_t stty_setting_length(const char *words);
/* Prints the words that turn @from into @to, each after a space. */
void stty_print(FILE *out, const struct termios *from, const struct termios *to);

#endif
