// SPDX-License-Identifier: GPL-2.0
/* ringctl: the command line. */
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "commands/commands.h"

static const char help[] =
"Usage: ringctl attach DEV [SETTINGS] [--background]\n"
"       ringctl detach DEV\n"
"       ringctl run [SETTINGS] -- COMMAND [ARGUMENT...]\n"
"       ringctl set DEV SETTINGS\n"
"       ringctl show DEV [--json]\n"
"       ringctl frames DEV [SETTINGS] [--count N]\n"
"\n"
"Put terminals on the n_ring line discipline, tune them and watch them.\n"
"DEV is a serial port or a pty: /dev/ttyS1, ttyUSB0, pts/3.\n"
"\n"
"Commands:\n"
"  attach  hold DEV on n_ring, through hangups, until signalled or detached\n"
"  detach  return DEV to n_tty\n"
"  run     put this terminal on n_ring for one command\n"
"  set     change settings on a live port\n"
"  show    print the settings and counters\n"
"  frames  print frames as they come: time, gap, length, hex and text\n"
"\n"
"Settings:\n"
"  --ring-size SIZE    the input ring: a power of two from 4k to 16M\n"
"  --vtime-unit TIME   one count of VTIME: 10us to 100ms\n"
"  --frame-gap TIME    the silence that ends a frame: 10us to 10s, modbus or off\n"
"  --retype on|off     reprint a line that output has disturbed before erasing\n"
"\n"
"Options:\n"
"  -b, --background    attach: return once attached, leaving a process to hold DEV\n"
"  -j, --json          show: print one line of JSON\n"
"  -n, --count N       frames: end after N frames\n"
"  -h, --help          print this help\n"
"  -V, --version       print the version\n"
"\n"
"Exit status: 0 done, 1 failed, 2 bad usage, 3 module not loaded, 4 bad device,\n"
"5 not attached, 6 no permission, 7 busy. \"run\" gives the command's, or 125 to 127.\n"
"See ringctl(8) and n_ring(7).\n";

#define ANY_NUMBER INT_MAX

/**
 * struct command - one command
 * @name: what the user types
 * @on_port: performs it, on a port that is opened for it
 * @on_name: or on its first operand, which may be NULL
 * @takes: TAKES_* for its options
 * @most: how many operands it takes
 * @operand: what the first of them is, for messages
 * @example: of that operand; NULL if it may be left out
 */
static const struct command {
	const char *name;
	int (*on_port)(struct port *port, struct arguments *arguments);
	int (*on_name)(const char *name, struct arguments *arguments);
	unsigned int takes;
	int most;
	const char *operand;
	const char *example;
} commands[] = {
	{ "attach", command_attach, NULL, TAKES_SETTINGS | TAKES_BACKGROUND | TAKES_CONFIG,
	  1, "device", "/dev/ttyS1" },
	{ "detach", command_detach, NULL, 0, 1, "device", "/dev/ttyS1" },
	{ "run", command_run, NULL, TAKES_SETTINGS | TAKES_PROGRAM,
	  ANY_NUMBER, "command", "-- bash" },
	{ "set", command_set, NULL, TAKES_SETTINGS, 1, "device", "/dev/ttyS1 --ring-size 1M" },
	{ "show", command_show, NULL, TAKES_JSON, 1, "device", "/dev/ttyS1" },
	{ "frames", command_frames, NULL, TAKES_SETTINGS | TAKES_COUNT | TAKES_JSON,
	  1, "device", "/dev/ttyS1" },
	{ "watch", NULL, command_watch, TAKES_JSON | TAKES_PCAP, 1, "device", "/dev/ttyS1" },
};

static int flush_output(int status)
{
	if ((fflush(stdout) || ferror(stdout)) && !status)
		return fail(STATUS_FAILED, "cannot write the output: %m");
	return status;
}

static void print_and_exit(const char *text)
{
	fputs(text, stdout);
	exit(flush_output(STATUS_OK));
}

static void print_version_and_exit(void)
{
	print_and_exit("ringctl " RINGCTL_VERSION "\n");
}

/* Or the port could become one of them, and be replaced on going into the background. */
static void fill_standard_descriptors(void)
{
	int fd;

	do
		fd = open("/dev/null", O_RDONLY);
	while (fd >= 0 && fd <= STDERR_FILENO);
	if (fd >= 0)
		close(fd);
}

static enum status check_operands(const struct command *command, char **operands)
{
	int count = 0;

	while (operands[count])
		count++;
	if (command->example && (!count || (!*operands[0] && !(command->takes & TAKES_PROGRAM))))
		return fail(STATUS_USAGE, "%s needs a %s, as in: ringctl %s %s", command->name,
			    command->operand, command->name, command->example);
	if (count && !command->most)
		return fail(STATUS_USAGE, "%s takes only options, and not '%s'" SEE_HELP,
			    command->name, operands[0]);
	if (count > command->most)
		return fail(STATUS_USAGE, "%s takes one %s, but '%s' follows '%s'" SEE_HELP,
			    command->name, command->operand, operands[1], operands[0]);
	return STATUS_OK;
}

static enum status parse(const struct command *command, char **words, struct arguments *arguments)
{
	enum status status;

	status = options_parse(command->name, command->takes | TAKES_HELP, words, arguments);
	if (arguments->help)
		print_and_exit(help);
	if (arguments->version)
		print_version_and_exit();
	if (!status)
		status = check_operands(command, words);
	if (!status && command->takes == TAKES_SETTINGS && !arguments->changes.given)
		return fail(STATUS_USAGE, "%s needs a setting, such as --ring-size 1M" SEE_HELP,
			    command->name);
	return status;
}

static int perform(const struct command *command, char **words)
{
	struct arguments arguments = { };
	enum status status = parse(command, words, &arguments);
	struct port port;

	if (command->takes & TAKES_PROGRAM) {
		if (status || port_open_current(&port))
			return STATUS_RUN_FAILED;
		return command->on_port(&port, &arguments);
	}
	if (status)
		return status;

	fill_standard_descriptors();
	if (command->on_name)
		return flush_output(command->on_name(words[0], &arguments));
	status = port_open(&port, words[0]);
	if (status)
		return status;
	return flush_output(command->on_port(&port, &arguments));
}

static bool is_request(const char *word, const char *name, const char *short_option)
{
	return !strcmp(word, short_option) || !strcmp(word + (strncmp(word, "--", 2) ? 0 : 2), name);
}

int main(int argc, char **argv)
{
	if (argc < 2) {
		fputs(help, stderr);
		return STATUS_USAGE;
	}
	if (is_request(argv[1], "help", "-h"))
		print_and_exit(help);
	if (is_request(argv[1], "version", "-V"))
		print_version_and_exit();

	for (size_t i = 0; i < ARRAY_SIZE(commands); i++)
		if (!strcmp(argv[1], commands[i].name))
			return perform(&commands[i], argv + 2);
	return fail(STATUS_USAGE,
		    "'%s' is not a command; begin with attach, detach, run, set, show or frames",
		    argv[1]);
}
