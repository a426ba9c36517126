/* SPDX-License-Identifier: GPL-2.0 */
/* A keyboard made with uinput, which types on the virtual console in front. */
#ifndef BORN_KEYBOARD_H
#define BORN_KEYBOARD_H

#include <linux/input-event-codes.h>

int keyboard_open(void);
/* Presses @key while @modifier, unless that is 0, is held. */
void keyboard_press(int keyboard, int modifier, int key);
/* Takes small letters, space, newline and DEL, and control characters as Ctrl and a letter. */
void keyboard_type(int keyboard, const char *text);

#endif
