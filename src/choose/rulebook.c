// SPDX-License-Identifier: GPL-2.0
/* Checking a set of rules, and finding the one that fits a terminal best. */
#include <linux/overflow.h>
#include <linux/slab.h>

#include "../ldisc/settings.h"
#include "rulebook.h"

#define RULE_FLAGS	(N_RING_RULE_EXCLUDE | N_RING_RULE_RAW | N_RING_RULE_MODBUS_GAP | \
			 N_RING_RULE_LOW_LATENCY | N_RING_RULE_NO_DTR_RTS | N_RING_RULE_FORMAT)

/* For the caller to fill in, check and, in the end, kvfree(). */
struct nring_rulebook *nring_rulebook_alloc(unsigned int count)
{
	struct nring_rulebook *book = kvzalloc(struct_size(book, rules, count), GFP_KERNEL_ACCOUNT);

	if (book)
		book->count = count;
	return book;
}

static struct n_ring_settings settings_of(const struct n_ring_rule *rule)
{
	struct n_ring_settings settings = rule->settings, defaults = nring_settings_default();

	settings.ring_size = settings.ring_size ?: defaults.ring_size;
	settings.vtime_unit_us = settings.vtime_unit_us ?: defaults.vtime_unit_us;
	return settings;
}

static bool valid(const struct n_ring_rule *rule)
{
	u32 format_bits = rule->flags & N_RING_RULE_FORMAT ? NRING_FORMAT_BITS : 0;
	struct n_ring_settings settings = settings_of(rule);

	return rule->scope <= N_RING_SCOPE_ALL && !(rule->flags & ~RULE_FLAGS) &&
	       !(rule->format & ~format_bits) && rule->flow <= N_RING_FLOW_XONXOFF &&
	       !memchr_inv(rule->reserved, 0, sizeof(rule->reserved)) &&
	       memchr(rule->device, '\0', sizeof(rule->device)) &&
	       memchr(rule->label, '\0', sizeof(rule->label)) && nring_settings_valid(&settings);
}

/* Makes a book that has been filled in ready for use. */
int nring_rulebook_check(struct nring_rulebook *book)
{
	unsigned int i = book->count;

	while (i--) {
		if (!valid(&book->rules[i]))
			return -EINVAL;
		book->of_scope[book->rules[i].scope] = &book->rules[i];
	}
	return 0;
}

static const struct n_ring_rule *most_specific(const struct nring_rulebook *book, u32 scope,
					       const char *name)
{
	const struct n_ring_rule *rule;

	/* A pty's name says nothing of whose it is. */
	if (scope != N_RING_SCOPE_PTY)
		for (rule = book->rules; rule < book->rules + book->count; rule++)
			if (rule->scope == N_RING_SCOPE_DEVICE && !strcmp(rule->device, name))
				return rule;
	return book->of_scope[scope] ?: book->of_scope[N_RING_SCOPE_ALL];
}

/* On a terminal that somebody types at, these would eat keys and slow the screen. */
static void drop_serial_settings(struct n_ring_settings *settings)
{
	settings->flags &= ~(N_RING_DROP_OWN_ECHO | N_RING_TURNAROUND_MODBUS);
	settings->turnaround_us = 0;
	settings->output_delay_us = 0;
	settings->output_line_delay_us = 0;
}

/* Whether the terminal @name, of the class @scope, is to be on n_ring. */
bool nring_rulebook_find(const struct nring_rulebook *book, u32 scope, const char *name,
			 struct nring_match *match)
{
	const struct n_ring_rule *rule = most_specific(book, scope, name);

	if (!rule || (rule->flags & N_RING_RULE_EXCLUDE))
		return false;
	*match = (struct nring_match){
		.by_class = rule->scope != N_RING_SCOPE_DEVICE,
		.flags = rule->flags,
		.speed = rule->speed,
		.format = rule->format,
		.flow = rule->flow,
		.settings = settings_of(rule),
	};
	if (match->by_class && scope != N_RING_SCOPE_SERIAL)
		drop_serial_settings(&match->settings);
	return true;
}
