// SPDX-License-Identifier: GPL-2.0
/* The control device's ioctls: rules, the list of terminals, and watching. */
#include <linux/capability.h>
#include <linux/file.h>
#include <linux/miscdevice.h>
#include <linux/module.h>
#include <linux/security.h>
#include <linux/slab.h>
#include <linux/uaccess.h>

#include "../choose/chooser.h"
#include "../ldisc/registry.h"
#include "../params.h"
#include "../watch/watcher.h"
#include "device.h"
#include "node.h"

static int get_rules(struct n_ring_rules __user *user)
{
	struct n_ring_rules rules;
	struct nring_rulebook *book;
	size_t size;
	int ret = 0;

	if (copy_from_user(&rules, user, sizeof(rules)))
		return -EFAULT;
	book = nring_chooser_copy();
	if (!book)
		return -ENOMEM;

	size = flex_array_size(book, rules, min(rules.count, book->count));
	rules = (struct n_ring_rules){
		.rules = rules.rules,
		.count = book->count,
		.flags = nring_rules_on ? 0 : N_RING_RULES_OFF,
		.fallbacks = nring_chooser_fallbacks(),
	};
	if (copy_to_user(u64_to_user_ptr(rules.rules), book->rules, size) ||
	    copy_to_user(user, &rules, sizeof(rules)))
		ret = -EFAULT;
	kvfree(book);
	return ret;
}

static int set_rules(const struct n_ring_rules __user *user)
{
	struct n_ring_rules rules;
	struct nring_rulebook *book;
	int ret = -EFAULT;

	if (!capable(CAP_SYS_ADMIN))
		return -EPERM;
	if (copy_from_user(&rules, user, sizeof(rules)))
		return -EFAULT;
	if (rules.flags || memchr_inv(rules.reserved, 0, sizeof(rules.reserved)))
		return -EINVAL;
	if (rules.count > N_RING_RULES_MAX)
		return -E2BIG;
	if (!rules.count)
		return nring_chooser_set(NULL);

	book = nring_rulebook_alloc(rules.count);
	if (!book)
		return -ENOMEM;
	if (!copy_from_user(book->rules, u64_to_user_ptr(rules.rules),
			    flex_array_size(book, rules, rules.count)))
		ret = nring_rulebook_check(book);
	if (!ret)
		return nring_chooser_set(book);
	kvfree(book);
	return ret;
}

static int next_terminal(struct n_ring_request *request)
{
	struct n_ring_terminal *terminal = &request->terminal;
	struct nring_match match;
	u32 scope;

	memset(terminal, 0, sizeof(*terminal));
	if (!nring_registry_next(&request->cursor, terminal))
		return -ENOENT;

	scope = nring_chooser_scope(MKDEV(terminal->major, terminal->minor));
	if (nring_chooser_find(scope, terminal->name, &match))
		terminal->flags |= N_RING_TERMINAL_HAS_RULE;
	/* Counters would time other people's keystrokes. Listing is no attempt to see them. */
	if (!ns_capable_noaudit(&init_user_ns, CAP_SYS_ADMIN)) {
		terminal->flags &= ~N_RING_TERMINAL_COUNTERS;
		memset(&terminal->counters, 0, sizeof(terminal->counters));
	}
	return 0;
}

static int serve_request(unsigned int command, struct n_ring_request __user *user)
{
	struct n_ring_request request;
	int ret;

	if (copy_from_user(&request, user, sizeof(request)))
		return -EFAULT;
	if (command == N_RING_CTL_NEXT_TERMINAL)
		ret = next_terminal(&request);
	else
		ret = nring_node_serve(command, request.node, &request.terminal);
	if (!ret && (_IOC_DIR(command) & _IOC_READ) &&
	    copy_to_user(user, &request, sizeof(request)))
		return -EFAULT;
	return ret;
}

static int watch(const struct n_ring_watch __user *user)
{
	struct n_ring_watch request;
	struct file *node = NULL;
	char *odd;
	int ret;

	if (!capable(CAP_SYS_ADMIN))
		return -EPERM;
	/* Watching is tracing, and a kernel that keeps secrets from root forbids that. */
	if (security_locked_down(LOCKDOWN_TRACEFS))
		return -EACCES;
	if (copy_from_user(&request, user, sizeof(request)))
		return -EFAULT;
	for (odd = request.name; odd < request.name + sizeof(request.name) - 1; odd++)
		if (*odd <= ' ' || *odd > '~')
			break;
	if (*odd || odd == request.name ||
	    memchr_inv(request.reserved, 0, sizeof(request.reserved)))
		return -EINVAL;

	if (request.node != -1)
		node = nring_node_get(request.node);
	if (IS_ERR(node))
		return PTR_ERR(node);
	ret = nring_watcher_open(request.name, node);
	if (node)
		fput(node);
	if (ret >= 0)
		pr_notice("%s: watched by process %d of user %u\n", request.name,
			  task_tgid_nr(current), from_kuid_munged(&init_user_ns, current_uid()));
	return ret;
}

static long control_ioctl(struct file *file, unsigned int command, unsigned long argument)
{
	void __user *user = (void __user *)argument;

	switch (command) {
	case N_RING_CTL_GET_RULES:
		return get_rules(user);
	case N_RING_CTL_SET_RULES:
		return set_rules(user);
	case N_RING_CTL_NEXT_TERMINAL:
	case N_RING_CTL_GET_TERMINAL:
	case N_RING_CTL_SET_SETTINGS:
	case N_RING_CTL_DETACH:
		return serve_request(command, user);
	case N_RING_CTL_WATCH:
		return watch(user);
	default:
		return -ENOTTY;
	}
}

static const struct file_operations control_operations = {
	.owner		= THIS_MODULE,
	.open		= nonseekable_open,
	.unlocked_ioctl	= control_ioctl,
	.compat_ioctl	= compat_ptr_ioctl,
};

static struct miscdevice control_device = {
	.minor	= MISC_DYNAMIC_MINOR,
	.name	= N_RING_NAME,
	.fops	= &control_operations,
	.mode	= 0666,
};

/* Written only at loading. */
static bool registered;

int __init nring_control_init(void)
{
	int ret = misc_register(&control_device);

	registered = !ret;
	return ret;
}

void nring_control_exit(void)
{
	if (registered)
		misc_deregister(&control_device);
}
