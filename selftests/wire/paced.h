/* SPDX-License-Identifier: GPL-2.0 */
/* The paced UART, for tests in C. uart/controls.c describes it. */
#ifndef SELFTESTS_PACED_H
#define SELFTESTS_PACED_H

#include <fcntl.h>
#include <unistd.h>

#include "fatal.h"
#include "system.h"
#include "uart/event.h"

#define PACED_NEAR	"/dev/ttyW0"
#define PACED_FAR	"/dev/ttyW1"
#define PACED_CONTROLS	"/sys/kernel/debug/paced_uart"

/* paced_set("0/rx_level", 1) */
static inline void paced_set(const char *name, unsigned int value)
{
	char text[16];

	snprintf(text, sizeof(text), "%u", value);
	file_write(PACED_CONTROLS, name, text);
}

/* Two PL011s, and an empty record. */
static inline void paced_reset(void)
{
	if (access(PACED_CONTROLS, F_OK) && system("selftests/wire/load-uart"))
		fatal("no paced UART");
	paced_set("reset", 1);
}

/* Takes what has happened since the last call, and returns how many events that is. */
static inline size_t paced_record(struct wire_event *events, size_t room)
{
	int fd = MUST(open(PACED_CONTROLS "/record", O_RDONLY));
	size_t size = MUST(read(fd, events, room * sizeof(*events)));

	close(fd);
	return size / sizeof(*events);
}

static inline void paced_play_events(const struct wire_event *events, size_t count)
{
	int fd = MUST(open(PACED_CONTROLS "/play", O_WRONLY));

	MUST(write(fd, events, count * sizeof(*events)));
	close(fd);
}

/* Has @port receive these bytes back to back, from @start_ns or once the last have gone. */
static inline void paced_play(int port, __u64 start_ns, const void *bytes, size_t count)
{
	for (size_t i = 0; i < count; i++) {
		struct wire_event event = {
			.start_ns = start_ns, .port = port, .value = ((const __u8 *)bytes)[i],
		};

		paced_play_events(&event, 1);
	}
}

#endif
