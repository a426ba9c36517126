// SPDX-License-Identifier: GPL-2.0
#include <fcntl.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <linux/uinput.h>

#include "fatal.h"
#include "keyboard.h"
#include "wait.h"

#define UINPUT		"/dev/uinput"
#define CONTROL_BITS	0x60

/* Indexed by key code. */
static const char layout[] = "..1234567890-=\177\tqwertyuiop[]\n.asdfghjkl;'`.\\zxcvbnm,./... ";

int keyboard_open(void)
{
	struct uinput_setup setup = { .name = "n_ring test keyboard" };
	int keyboard;

	if (access(UINPUT, F_OK) && system("qemu/modprobe uinput"))
		fatal("loading uinput");
	keyboard = MUST(open(UINPUT, O_WRONLY));
	MUST(ioctl(keyboard, UI_SET_EVBIT, EV_KEY));
	for (int key = KEY_ESC; key <= KEY_SCROLLLOCK; key++)
		MUST(ioctl(keyboard, UI_SET_KEYBIT, key));
	MUST(ioctl(keyboard, UI_DEV_SETUP, &setup));
	MUST(ioctl(keyboard, UI_DEV_CREATE));
	return keyboard;
}

static void move_key(int keyboard, int key, bool down)
{
	struct input_event events[] = {
		{ .type = EV_KEY, .code = key, .value = down },
		{ .type = EV_SYN, .code = SYN_REPORT },
	};

	if (key)
		MUST(write(keyboard, events, sizeof(events)));
}

void keyboard_press(int keyboard, int modifier, int key)
{
	move_key(keyboard, modifier, true);
	move_key(keyboard, key, true);
	move_key(keyboard, key, false);
	move_key(keyboard, modifier, false);
	wait_for_workers();
}

void keyboard_type(int keyboard, const char *text)
{
	for (; *text; text++) {
		const char *plain = strchr(layout, *text);
		const char *key = plain ?: strchr(layout, *text | CONTROL_BITS);

		if (!key)
			fatal("no key types %#x", *text);
		keyboard_press(keyboard, plain ? 0 : KEY_LEFTCTRL, key - layout);
	}
}
