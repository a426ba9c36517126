// SPDX-License-Identifier: GPL-2.0
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

#include <linux/audit.h>
#include <linux/netlink.h>

#include "audit_log.h"
#include "fatal.h"

#define TEXT_MAX	16384
#define MARK		"end of the test's records"

struct message {
	struct nlmsghdr header;
	char text[TEXT_MAX];
};

static int daemon_socket;

static void send_to_kernel(int fd, int type, int flags, const void *data, size_t size)
{
	struct message message = { { NLMSG_LENGTH(size), type, NLM_F_REQUEST | flags } };

	memcpy(message.text, data, size);
	MUST(send(fd, &message, message.header.nlmsg_len, 0));
}

/* The length in a record's header is not to be relied on. */
static void receive(int fd, struct message *message)
{
	ssize_t len = MUST(TEMP_FAILURE_RETRY(recv(fd, message, sizeof(*message) - 1, 0)));

	((char *)message)[len] = '\0';
}

static void command(int fd, int type, const void *data, size_t size)
{
	struct message answer;

	send_to_kernel(fd, type, NLM_F_ACK, data, size);
	do {
		receive(fd, &answer);
	} while (answer.header.nlmsg_type != NLMSG_ERROR);
	errno = -((struct nlmsgerr *)NLMSG_DATA(&answer.header))->error;
	if (errno)
		fatal("the kernel refused message %d", type);
}

/* On a socket of its own, so that waiting for the answer loses no record. */
static void command_aside(int type, const void *data, size_t size)
{
	int fd = MUST(socket(AF_NETLINK, SOCK_RAW, NETLINK_AUDIT));

	command(fd, type, data, size);
	close(fd);
}

void audit_enable(bool on)
{
	struct audit_status status = { .mask = AUDIT_STATUS_ENABLED, .enabled = on };

	command_aside(AUDIT_SET, &status, sizeof(status));
}

void audit_start(void)
{
	struct audit_status status = { .mask = AUDIT_STATUS_PID, .pid = getpid() };

	daemon_socket = MUST(socket(AF_NETLINK, SOCK_RAW | SOCK_CLOEXEC, NETLINK_AUDIT));
	command(daemon_socket, AUDIT_SET, &status, sizeof(status));
	audit_enable(true);
	audit_records();
}

void audit_keystrokes(bool on, bool passwords)
{
	struct audit_tty_status status = { on, passwords };

	command_aside(AUDIT_TTY_SET, &status, sizeof(status));
}

const char *audit_records(void)
{
	static char records[4 * TEXT_MAX];
	struct message message;
	size_t len = 0;

	/* The kernel has one queue, so this comes back behind all that was written. */
	command_aside(AUDIT_USER, MARK, sizeof(MARK));
	records[0] = '\0';
	do {
		receive(daemon_socket, &message);
		if (message.header.nlmsg_type == AUDIT_TTY)
			len += snprintf(records + len, sizeof(records) - len, "type=TTY msg=%s\n",
					message.text);
		if (len >= sizeof(records))
			fatal("too many records");
	} while (!strstr(message.text, MARK));
	return records;
}
