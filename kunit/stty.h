/* SPDX-License-Identifier: GPL-2.0 */
/* Termios changes in the words of stty(1), such as "-icanon min=5 eol=0x3b". */
#ifndef NRING_KUNIT_STTY_H
#define NRING_KUNIT_STTY_H

#include <kunit/test.h>
#include <linux/tty.h>

/* No input or output processing at all. */
#define RAW	"-icanon -echo -isig -iexten -ixon -icrnl -opost "

void stty(struct kunit *test, struct ktermios *termios, const char *words);
bool stty_toggle(struct ktermios *termios, unsigned int nth_flag);

#endif
