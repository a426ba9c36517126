/* SPDX-License-Identifier: GPL-2.0 */
/* The control device: rules, and terminals reached without opening them. */
#ifndef SELFTESTS_CONTROL_H
#define SELFTESTS_CONTROL_H

#include <stddef.h>

#include <linux/n_ring_control.h>

/* Initialisers for a struct n_ring_rule. More designated fields may follow. */
#define CLASS_RULE(class, ...)	{ .scope = N_RING_SCOPE_##class, __VA_ARGS__ }
#define DEVICE_RULE(name, ...)	{ .scope = N_RING_SCOPE_DEVICE, .device = name, __VA_ARGS__ }

/* SET_RULES(CLASS_RULE(PTY), DEVICE_RULE("ttyS1", .speed = 9600)); */
#define SET_RULES(...) ({							\
	const struct n_ring_rule listed[] = { __VA_ARGS__ };			\
										\
	rules_set(listed, sizeof(listed) / sizeof(struct n_ring_rule));		\
})

/* One ioctl on the control device. Returns its result or -errno. */
int control_call(unsigned long command, void *argument);
/* The same, about the terminal whose node is at @path. */
int control_request(unsigned long command, const char *path, struct n_ring_terminal *terminal);

/* Returns 0 or -errno. The rest are fatal() if they fail. */
int rules_try(const struct n_ring_rule *rules, size_t count);
/* Rules outlive the process, and pin the module. */
void rules_set(const struct n_ring_rule *rules, size_t count);
void rules_clear(void);
/* Fills in at most @room rules. */
struct n_ring_rules rules_get(struct n_ring_rule *rules, size_t room);

struct n_ring_terminal terminal_at(const char *path);
/* Only on n_ring. */
struct n_ring_terminal terminal_of(int fd);

#endif
