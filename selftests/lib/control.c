// SPDX-License-Identifier: GPL-2.0
#include <fcntl.h>
#include <stdint.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "control.h"
#include "fatal.h"

int control_call(unsigned long command, void *argument)
{
	int control = open(N_RING_CONTROL_PATH, O_RDWR | O_CLOEXEC);
	int result;

	if (control < 0)
		return -errno;
	result = ioctl(control, command, argument);
	if (result < 0)
		result = -errno;
	close(control);
	return result;
}

int control_request(unsigned long command, const char *path, struct n_ring_terminal *terminal)
{
	struct n_ring_request request = {
		.node = open(path, O_PATH | O_CLOEXEC),
		.terminal = *terminal,
	};
	int result;

	if (request.node < 0)
		return -errno;
	result = control_call(command, &request);
	close(request.node);
	*terminal = request.terminal;
	return result;
}

static void must_succeed(int result, const char *doing)
{
	errno = -result;
	if (result < 0)
		fatal("%s through %s", doing, N_RING_CONTROL_PATH);
}

int rules_try(const struct n_ring_rule *rules, size_t count)
{
	struct n_ring_rules all = { .rules = (uintptr_t)rules, .count = count };

	return control_call(N_RING_CTL_SET_RULES, &all);
}

void rules_set(const struct n_ring_rule *rules, size_t count)
{
	must_succeed(rules_try(rules, count), "setting the rules");
}

void rules_clear(void)
{
	rules_set(NULL, 0);
}

struct n_ring_rules rules_get(struct n_ring_rule *rules, size_t room)
{
	struct n_ring_rules all = { .rules = (uintptr_t)rules, .count = room };

	must_succeed(control_call(N_RING_CTL_GET_RULES, &all), "getting the rules");
	return all;
}

struct n_ring_terminal terminal_at(const char *path)
{
	struct n_ring_terminal terminal = {};

	must_succeed(control_request(N_RING_CTL_GET_TERMINAL, path, &terminal), path);
	return terminal;
}

struct n_ring_terminal terminal_of(int fd)
{
	struct n_ring_terminal terminal;

	MUST(ioctl(fd, N_RING_GET_TERMINAL, &terminal));
	return terminal;
}
