// SPDX-License-Identifier: GPL-2.0
/* Watchers come and go while their ports open, carry bytes, hang up and close. */
#include <fcntl.h>
#include <poll.h>
#include <pthread.h>
#include <pty.h>
#include <stdatomic.h>
#include <stdio.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <linux/n_ring_control.h>

#include "kselftest_harness.h"

/* It goes on until each port's watchers have seen this many closes, and as many have left. */
#define ROUNDS		25
#define WATCHERS	2
#define SENT		'w'

struct scene {
	const char *name;
	bool is_pty;
	int control;
	atomic_uint watches, closes, bytes, faults;
};

static bool over(struct scene *scene)
{
	return scene->faults ||
	       (scene->watches >= ROUNDS && scene->closes >= ROUNDS && scene->bytes >= ROUNDS);
}

static bool read_whole(int fd, void *buffer, size_t length)
{
	/* In two, since a read may end anywhere. */
	return read(fd, buffer, length / 2) == length / 2 &&
	       read(fd, buffer + length / 2, length - length / 2) == length - length / 2;
}

static bool take_event(struct scene *scene, int fd)
{
	unsigned char bytes[N_RING_EVENT_BYTES_MAX];
	struct n_ring_event event;

	if (!read_whole(fd, &event, sizeof(event)) || event.type > N_RING_EVENT_FLUSH_OUTPUT ||
	    event.length > sizeof(bytes) || !read_whole(fd, bytes, event.length))
		return false;
	for (size_t i = 0; i < event.length; i++) {
		if (bytes[i] != SENT)
			return false;
	}
	scene->bytes += event.length;
	scene->closes += event.type == N_RING_EVENT_CLOSE;
	return true;
}

static void *come_and_go(void *argument)
{
	struct scene *scene = argument;

	while (!over(scene)) {
		struct n_ring_watch watch = { .node = -1 };
		struct pollfd events = { .events = POLLIN };

		strcpy(watch.name, scene->name);
		if (scene->is_pty) {
			watch.node = open("/dev/pts/0", O_PATH);
			if (watch.node < 0) {
				usleep(1000);
				continue;
			}
		}
		events.fd = ioctl(scene->control, N_RING_CTL_WATCH, &watch);
		close(watch.node);
		scene->faults += events.fd < 0;

		/* Most leave with events unread. */
		for (int left = scene->watches++ % 16; left && poll(&events, 1, 100) > 0; left--)
			scene->faults += !take_event(scene, events.fd);
		close(events.fd);
	}
	return NULL;
}

static bool use_port(struct scene *scene, bool hang_up)
{
	static const char text[] = { SENT, SENT, SENT };
	int near = -1, far = -1;
	bool sent;

	if (scene->is_pty) {
		openpty(&far, &near, NULL, NULL, NULL);
	} else {
		near = open("/dev/ttyS1", O_RDWR | O_NOCTTY | O_NONBLOCK);
		far = open("/dev/ttyS2", O_RDWR | O_NOCTTY | O_NONBLOCK);
	}
	sent = write(far, text, sizeof(text)) > 0 && write(near, text, sizeof(text)) > 0;
	usleep(2000);
	if (hang_up)
		ioctl(near, TIOCVHANGUP);
	close(far);
	close(near);
	return sent;
}

static void churn(struct __test_metadata *_metadata, const char *name, bool is_pty)
{
	struct n_ring_rule rules[] = {
		{ .scope = N_RING_SCOPE_PTY },
		{ .scope = N_RING_SCOPE_SERIAL, .flags = N_RING_RULE_RAW, .speed = 115200 },
	};
	struct n_ring_rules all = { .rules = (uintptr_t)rules, .count = ARRAY_SIZE(rules) };
	struct scene scene = { name, is_pty, open(N_RING_CONTROL_PATH, O_RDONLY) };
	pthread_t watchers[WATCHERS];

	ASSERT_EQ(0, ioctl(scene.control, N_RING_CTL_SET_RULES, &all));
	for (int i = 0; i < WATCHERS; i++)
		ASSERT_EQ(0, pthread_create(&watchers[i], NULL, come_and_go, &scene));
	for (int round = 0; !over(&scene); round++)
		ASSERT_TRUE(use_port(&scene, round % 3 == 0));
	for (int i = 0; i < WATCHERS; i++)
		pthread_join(watchers[i], NULL);

	EXPECT_EQ(0, (unsigned int)scene.faults);
	TH_LOG("%u watchers saw %u closes", scene.watches, scene.closes);
	all.count = 0;
	EXPECT_EQ(0, ioctl(scene.control, N_RING_CTL_SET_RULES, &all));
}

FIXTURE(watchers) {
};

FIXTURE_VARIANT(watchers) {
	const char *name;
	bool is_pty;
};

FIXTURE_VARIANT_ADD(watchers, uart) { "ttyS1", false };
FIXTURE_VARIANT_ADD(watchers, slave) { "pts0", true };
FIXTURE_VARIANT_ADD(watchers, master) { "ptm0", true };

FIXTURE_SETUP(watchers)
{
}

FIXTURE_TEARDOWN(watchers)
{
}

TEST_F_TIMEOUT(watchers, come_and_go_while_ports_close, 200)
{
	churn(_metadata, variant->name, variant->is_pty);
}

TEST_HARNESS_MAIN
