// SPDX-License-Identifier: GPL-2.0
/* More than 4 KiB of type-ahead, to unchanged programs. */
#include <fcntl.h>

#include "kselftest_harness.h"

#include "../programs/terminal.h"
#include "fatal.h"
#include "typist.h"

#define PORT		(&self->port)
#define BASH		"PS1='" PROMPT "' bash --norc -i"
/* The screen shows ENDED only when a shell has run THEN_REPORT, not when it is echoed. */
#define THEN_REPORT	"; echo status $? end''ed"
#define ENDED		"status 0 ended"

FIXTURE(typed_ahead) {
	struct port port;
};

FIXTURE_SETUP(typed_ahead)
{
	port_open(PORT, PORT_PTY);
}

FIXTURE_TEARDOWN(typed_ahead)
{
	port_close(PORT);
}

#define PROGRAM_TEST(name)	TEST_F_TIMEOUT(typed_ahead, name, TIME_LIMIT)

static bool ends_well(struct port *port, struct bytes keys)
{
	return occurrences(paste_until(port, keys, " ended"), ENDED);
}

static void save(const char *path, struct bytes bytes)
{
	int fd = MUST(open(path, O_WRONLY | O_CREAT | O_TRUNC, 0600));

	write_all(fd, bytes);
	close(fd);
}

static bool file_is(const char *path, struct bytes want)
{
	int fd = MUST(open(path, O_RDONLY));
	char *data = malloc(want.len + LINE);

	return bytes_match(path, bytes_of(data, MUST(read(fd, data, want.len + LINE))), want);
}

PROGRAM_TEST(pexpect_sends_100_kib_before_it_reads)
{
	EXPECT_EQ(0, system("selftests/typeahead/send_first.py"));
}

/*
 * A line editor has ICANON on between lines, and would lose a ^D whose turn came then.
 * So its turn comes early in a long line.
 */
static struct bytes script_and_eof(void)
{
	struct bytes script = framed("", comment_lines(6 * KIB), EOT);

	for (size_t end = 2 * KIB + LINE; end < 4 * KIB; end += LINE)
		((char *)script.data)[end - 1] = ' ';
	return script;
}

static bool exits_at_eof(struct port *port, const char *command)
{
	port_type(port, script_and_eof());
	terminal_run(port, command);
	return ends_well(port, BYTES(""));
}

PROGRAM_TEST(bash_exits_at_eof)
{
	EXPECT_TRUE(exits_at_eof(PORT, BASH THEN_REPORT));
}

PROGRAM_TEST(python_exits_at_eof)
{
	EXPECT_TRUE(exits_at_eof(PORT, "/usr/bin/python3 -q" THEN_REPORT));
}

PROGRAM_TEST(bc_exits_at_eof)
{
	EXPECT_TRUE(exits_at_eof(PORT, "bc -q" THEN_REPORT));
}

/* sshd speaks through a pipe, and has one key for both the host and the user. */
#define SSHD	"/usr/sbin/sshd -i -f /dev/null -h $PWD/key -o AuthorizedKeysFile=$PWD/key.pub " \
		"-o StrictModes=no"
#define SSH	"ssh -F /dev/null -i key -o BatchMode=yes -o StrictHostKeyChecking=no " \
		"-o UserKnownHostsFile=known -o KexAlgorithms=curve25519-sha256 " \
		"-o \"ProxyCommand=" SSHD "\""

PROGRAM_TEST(ssh_exits_at_eof)
{
	save("/tmp/ssh-input", script_and_eof());
	terminal_run(PORT, "mkdir -p /run/sshd; ssh-keygen -q -t ed25519 -N '' -f key; "
		     SSH " -tt guest 'sleep 1; HISTFILE= bash --norc' </tmp/ssh-input" THEN_REPORT);
	EXPECT_TRUE(ends_well(PORT, BYTES("")));
}

static struct bytes cat_and_its_input(void)
{
	return framed("cat >f" THEN_REPORT "\n", comment_lines(5 * KIB), EOT);
}

PROGRAM_TEST(cat_pasted_at_bash_gets_its_file)
{
	pid_t bash = terminal_run(PORT, "exec env " BASH);

	AWAIT(PORT, PROMPT);
	/* In one go: bash must not get to its command before the last byte is in. */
	kill(bash, SIGSTOP);
	port_type(PORT, cat_and_its_input());
	kill(bash, SIGCONT);
	EXPECT_TRUE(ends_well(PORT, BYTES("")));
	EXPECT_TRUE(file_is("f", comment_lines(5 * KIB)));
}

PROGRAM_TEST(cat_pasted_by_tmux_gets_its_file)
{
	terminal_run(PORT, "tmux -S socket -f /dev/null new \"" BASH "\"");
	AWAIT(PORT, "ready>");
	save("keys", cat_and_its_input());
	EXPECT_EQ(0, system("tmux -S socket load-buffer keys \\; paste-buffer -r"));
	EXPECT_TRUE(ends_well(PORT, BYTES("")));
	EXPECT_TRUE(file_is("f", comment_lines(5 * KIB)));
	EXPECT_EQ(0, system("tmux -S socket kill-server"));
}

PROGRAM_TEST(dash_does_not_show_a_password)
{
	struct bytes screen;

	port_type(PORT, framed("stty -echo\n", comment_lines(6 * KIB),
			       "read p\nsesame\ntest ${#p} = 6" THEN_REPORT "\n"));
	terminal_run(PORT, "exec dash");
	screen = paste_until(PORT, BYTES(""), " ended");
	EXPECT_EQ(1, occurrences(screen, ENDED));
	EXPECT_EQ(0, occurrences(screen, "sesame"));
}

PROGRAM_TEST(program_that_goes_raw_gets_lnext)
{
	port_type(PORT, framed("", comment_lines(5 * KIB), "\026\001.."));
	terminal_run(PORT, "stty raw -iexten; head -c 5122 >f" THEN_REPORT);
	EXPECT_TRUE(ends_well(PORT, BYTES("")));
	EXPECT_TRUE(file_is("f", framed("", comment_lines(5 * KIB), "\026\001")));
}

PROGRAM_TEST(paste_into_wc_is_echoed_whole)
{
	struct bytes lines = comment_lines(200 * KIB), screen;

	port_stty(PORT, "-onlcr");
	terminal_run(PORT, "wc -c" THEN_REPORT);
	screen = paste_until(PORT, framed("", lines, EOT), " ended\n");
	EXPECT_TRUE(bytes_match("screen", screen, framed("", lines, "204800\n" ENDED "\n")));
}

PROGRAM_TEST(cat_gets_the_discard_key)
{
	terminal_run(PORT, "cat >f" THEN_REPORT);
	EXPECT_TRUE(ends_well(PORT, BYTES("bold\017\n" EOT)));
	EXPECT_TRUE(file_is("f", BYTES("bold\017\n")));
}

/* To bash, ^O runs the line and fetches the next from its history. */
PROGRAM_TEST(bash_gets_the_discard_key_typed_during_a_command)
{
	int go;

	terminal_run(PORT, "mkfifo go; " BASH);
	AWAIT(PORT, PROMPT);
	SEND(PORT, "cat go; echo out''put\r");
	go = MUST(open("go", O_WRONLY));
	TYPE(PORT, "true" THEN_REPORT "\017");
	close(go);
	AWAIT(PORT, "output");
	AWAIT(PORT, ENDED);
}

TEST_HARNESS_MAIN
