// SPDX-License-Identifier: GPL-2.0
/* Keystroke auditing. The same cases run on n_tty, to show that they ask for what it does. */
#include <sys/stat.h>
#include <sys/sysmacros.h>

#include <kselftest_harness.h>

#include "audit_log.h"
#include "born.h"

#define AUDITD		"build/selftests/born/auditd/sbin/"
#define LOG		"/tmp/audit.log"
#define LOGIN_UID	"1234"
#define TIMEOUT_S	120

#define READER(self, ...)	for (bool child = start_reader(self, __VA_ARGS__); child; \
				     _exit(_metadata->exit_code))
#define EXPECT_RECORDED(self, text)	EXPECT_TRUE(was_recorded(self, BYTES(text)))

enum auditing { UNAUDITED, AUDITED, WITH_PASSWORDS };

FIXTURE(audit) {
	struct port port;
	/* How a record of the latest reader goes on after its time. Written by that child. */
	char fields[128];
	pid_t reader;
};

FIXTURE_VARIANT(audit) {
	enum port_kind kind;
	int ldisc;
};

FIXTURE_VARIANT_ADD(audit, n_tty) { PORT_PTY, N_TTY };
FIXTURE_VARIANT_ADD(audit, born) { PORT_PTY, LDISC_BORN };
FIXTURE_VARIANT_ADD(audit, attached_uart) { PORT_UART, N_RING_DEFAULT_LDISC };

FIXTURE_SETUP(audit)
{
	audit_start();
	port_open_on(PORT, variant->kind, variant->ldisc);
}

/* Or the guest's later records would go to its console. */
FIXTURE_TEARDOWN_PARENT(audit)
{
	audit_enable(false);
	rules_clear();
}

/* True in a child that has logged in. The fixture is shared with it. */
static bool start_reader(FIXTURE_DATA(audit) * self, enum auditing auditing)
{
	pid_t pid = fork_tied();
	struct stat status;

	if (pid) {
		self->reader = pid;
		return false;
	}
	file_write("/proc/self", "loginuid", LOGIN_UID);
	audit_keystrokes(auditing != UNAUDITED, auditing == WITH_PASSWORDS);
	MUST(fstat(PORT->fd, &status));
	snprintf(self->fields, sizeof(self->fields),
		 "): tty pid=%d uid=%d auid=%s ses=%ld major=%u minor=%u comm=\"audit\" data=",
		 getpid(), NOBODY, LOGIN_UID, file_number("/proc/self", "sessionid"),
		 major(status.st_rdev), minor(status.st_rdev));
	MUST(setuid(NOBODY));
	return true;
}

static void finish_reader(FIXTURE_DATA(audit) * self)
{
	if (self->reader && child_wait(self->reader))
		fatal("the reader failed");
	self->reader = 0;
}

/* The data of @records, joined. Each must have the latest reader's fields. */
static struct bytes keys_in(FIXTURE_DATA(audit) * self, const char *records)
{
	static char keys[2 * LONG_LINE];
	size_t len = 0;

	while (*records) {
		const char *at = strchr(records, ')');

		if (strncmp(at, self->fields, strlen(self->fields)))
			fatal("wanted %s in %s", self->fields, records);
		for (at += strlen(self->fields); *at != '\n' && len < sizeof(keys); at += 2)
			keys[len++] = strtol((char[]){ at[0], at[1], '\0' }, NULL, 16);
		records = at + 1;
	}
	return bytes_of(keys, len);
}

/* n_tty writes what is left when the reader ends, and n_ring when the terminal closes. */
static const char *all_records(FIXTURE_DATA(audit) * self)
{
	finish_reader(self);
	port_close(PORT);
	wait_for_workers();
	return audit_records();
}

static bool was_recorded(FIXTURE_DATA(audit) * self, struct bytes want)
{
	return bytes_match("recorded", keys_in(self, all_records(self)), want);
}

TEST_F(audit, lines_as_they_were_read)
{
	TYPE(PORT, "lx\177s\nid\nunread\n");
	READER(self, AUDITED) {
		EXPECT_READ(PORT, "ls\n");
		EXPECT_TRUE(port_reads(PORT, 1, BYTES("i")));
		EXPECT_READ(PORT, "d\n");
	}
	EXPECT_RECORDED(self, "ls\nid\n");
}

TEST_F(audit, a_line_at_once)
{
	TYPE(PORT, "reboot\n");
	READER(self, AUDITED)
		EXPECT_READ(PORT, "reboot\n");
	finish_reader(self);
	EXPECT_TRUE(bytes_match("recorded", keys_in(self, audit_records()), BYTES("reboot\n")));
}

TEST_F(audit, keys_without_the_terminal_closing)
{
	struct bytes keys;

	port_stty(PORT, "raw");
	TYPE(PORT, "q");
	READER(self, AUDITED)
		EXPECT_READ(PORT, "q");
	finish_reader(self);
	EXPECT_TRUE(EVENTUALLY((keys = keys_in(self, audit_records())).len));
	EXPECT_TRUE(bytes_match("recorded", keys, BYTES("q")));
}

TEST_F(audit, nothing_of_an_unaudited_reader)
{
	TYPE(PORT, "ls\n");
	READER(self, UNAUDITED)
		EXPECT_READ(PORT, "ls\n");
	EXPECT_RECORDED(self, "");
}

TEST_F(audit, nothing_while_auditing_is_off)
{
	audit_enable(false);
	TYPE(PORT, "ls\n");
	READER(self, AUDITED)
		EXPECT_READ(PORT, "ls\n");
	finish_reader(self);
	audit_enable(true);
	EXPECT_RECORDED(self, "");
}

static void log_in(struct __test_metadata *_metadata, struct port *port)
{
	TYPE(port, "su\n");
	EXPECT_READ(port, "su\n");
	port_stty(port, "-echo");
	TYPE(port, "secret\n");
	EXPECT_READ(port, "secret\n");
	port_stty(port, "echo");
	TYPE(port, "id\n");
	EXPECT_READ(port, "id\n");
}

TEST_F(audit, no_password)
{
	READER(self, AUDITED)
		log_in(_metadata, PORT);
	EXPECT_RECORDED(self, "su\nid\n");
}

TEST_F(audit, a_password_under_log_passwd)
{
	READER(self, WITH_PASSWORDS)
		log_in(_metadata, PORT);
	EXPECT_RECORDED(self, "su\nsecret\nid\n");
}

/* As a shell with line editing reads them. */
TEST_F(audit, raw_keys_though_they_are_not_echoed)
{
	struct bytes text = bytes_text(LONG_LINE);

	port_stty(PORT, "raw");
	port_type(PORT, text);
	READER(self, AUDITED)
		EXPECT_EQ(LONG_LINE, port_input(PORT).len);
	EXPECT_TRUE(was_recorded(self, text));
}

TEST_F(audit, a_reader_that_waits_for_vmin)
{
	int blocking = port_reopen(PORT, 0);
	char keys[64];

	port_stty(PORT, "raw min 5");
	TYPE(PORT, "ab");
	READER(self, AUDITED)
		EXPECT_EQ(5, read(blocking, keys, sizeof(keys)));
	close(blocking);
	ASSERT_TRUE(wait_until_asleep(self->reader));
	TYPE(PORT, "c");
	TYPE(PORT, "de");
	EXPECT_RECORDED(self, "abcde");
}

/* The master reads what is shown, not what is typed. */
TEST_F(audit, nothing_of_a_master)
{
	port_close(PORT);
	port_open_on(PORT, PORT_PTY_MASTER, variant->ldisc);
	TYPE(PORT, "output\n");
	READER(self, WITH_PASSWORDS)
		EXPECT_READ(PORT, "output\n");
	EXPECT_RECORDED(self, "");
}

TEST_F(audit, each_reader_under_its_own_name)
{
	const char *records;
	char *first;

	port_stty(PORT, "raw");
	TYPE(PORT, "ab");
	READER(self, AUDITED)
		EXPECT_TRUE(port_reads(PORT, 1, BYTES("a")));
	finish_reader(self);
	MUST(asprintf(&first, "%s61\n", self->fields));
	READER(self, AUDITED)
		EXPECT_READ(PORT, "b");
	records = strstr(all_records(self), first);
	ASSERT_NE(NULL, records);
	EXPECT_TRUE(bytes_match("recorded", keys_in(self, records + strlen(first)), BYTES("b")));
}

TEST_F(audit, keys_before_a_hangup)
{
	port_stty(PORT, "raw");
	TYPE(PORT, "last");
	READER(self, AUDITED)
		EXPECT_READ(PORT, "last");
	finish_reader(self);
	MUST(ioctl(PORT->fd, TIOCVHANGUP));
	EXPECT_TRUE(bytes_match("recorded", keys_in(self, audit_records()), BYTES("last")));
}

/* A reader cannot get out of it by choosing n_ring, or its frames. */
TEST_F(audit, frames_after_switching_to_n_ring)
{
	struct n_ring_settings settings;

	port_stty(PORT, "raw");
	READER(self, AUDITED) {
		set_ldisc(PORT->fd, N_RING_DEFAULT_LDISC);
		settings = port_settings(PORT);
		settings.frame_gap_us = N_RING_FRAME_GAP_MIN_US;
		MUST(ioctl(PORT->fd, N_RING_SET_SETTINGS, &settings));
		TYPE(PORT, "f");
		EXPECT_TRUE(EVENTUALLY(port_readable(PORT)));
		EXPECT_READ(PORT, "f");
	}
	EXPECT_RECORDED(self, "f");
}

static bool prints(const char *command, const char *text)
{
	FILE *pipe = popen(command, "r");
	char output[4096];

	output[fread(output, 1, sizeof(output) - 1, pipe)] = '\0';
	if (!pclose(pipe) && strstr(output, text))
		return true;
	printf("# %s printed ", command);
	bytes_print(stdout, bytes_of(output, strlen(output)));
	putchar('\n');
	return false;
}

/* On n_ring it is root who ends this record, by closing the port. */
static void read_a_key_under_a_filter(struct __test_metadata *_metadata,
				      FIXTURE_DATA(audit) * self, int excluded_uid, struct bytes want)
{
	char *add;

	MUST(asprintf(&add, AUDITD "auditctl -a never,exclude -F msgtype=TTY -F uid=%d",
		      excluded_uid));
	ASSERT_TRUE(prints(add, ""));
	port_stty(PORT, "raw");
	TYPE(PORT, "q");
	READER(self, AUDITED)
		EXPECT_READ(PORT, "q");
	EXPECT_TRUE(was_recorded(self, want));
	EXPECT_TRUE(prints(AUDITD "auditctl -D", "No rules"));
}

TEST_F_TIMEOUT(audit, keys_though_root_is_filtered_out, TIMEOUT_S)
{
	read_a_key_under_a_filter(_metadata, self, 0, BYTES("q"));
}

TEST_F_TIMEOUT(audit, nothing_of_a_reader_that_is_filtered_out, TIMEOUT_S)
{
	read_a_key_under_a_filter(_metadata, self, NOBODY, BYTES(""));
}

TEST_F_TIMEOUT(audit, ausearch_and_aureport_read_it, TIMEOUT_S)
{
	FILE *log = fopen(LOG, "w");

	TYPE(PORT, "rm -r notes\n");
	READER(self, AUDITED)
		EXPECT_READ(PORT, "rm -r notes\n");
	fputs(all_records(self), log);
	fclose(log);
	EXPECT_TRUE(prints(AUDITD "aureport --tty --input " LOG " 2>&1",
			   "audit \"rm -r notes\",<nl>"));
	EXPECT_TRUE(prints(AUDITD "ausearch -i -m TTY -ul " LOGIN_UID " --input " LOG " 2>&1",
			   "comm=audit data=\"rm -r notes\",<nl>"));
}

TEST_HARNESS_MAIN
