// SPDX-License-Identifier: GPL-2.0
/* ringctl: the command line. */
#include <ctype.h>
#include <errno.h>
#include <fcntl.h>
#include <getopt.h>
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

#define SEE_HELP "; see ringctl --help"

/* The settings have no short form; these letters only name them below. */
#define SETTINGS "SUGR"
#define SHORT_OPTIONS ":bjn:hV"

static const struct option options[] = {
	{ "ring-size",	required_argument,	NULL, 'S' },
	{ "vtime-unit",	required_argument,	NULL, 'U' },
	{ "frame-gap",	required_argument,	NULL, 'G' },
	{ "retype",	required_argument,	NULL, 'R' },
	{ "background",	no_argument,		NULL, 'b' },
	{ "json",	no_argument,		NULL, 'j' },
	{ "count",	required_argument,	NULL, 'n' },
	{ "help",	no_argument,		NULL, 'h' },
	{ "version",	no_argument,		NULL, 'V' },
	{ }
};

static const struct command {
	const char *name;
	int (*perform)(struct port *port, struct arguments *arguments);
	const char *options;
} commands[] = {
	{ "attach",	command_attach,	SETTINGS "b" },
	{ "detach",	command_detach,	"" },
	{ "run",	command_run,	SETTINGS },
	{ "set",	command_set,	SETTINGS },
	{ "show",	command_show,	"j" },
	{ "frames",	command_frames,	SETTINGS "n" },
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

static enum status parse_count(const char *text, unsigned long long *count)
{
	char *end;

	errno = 0;
	*count = strtoull(text, &end, 10);
	if (!isdigit((unsigned char)*text) || *end || errno || !*count)
		return fail(STATUS_USAGE, "--count: '%s' is not a number from 1 up", text);
	return STATUS_OK;
}

static enum status take_option(int letter, const char *value, struct arguments *arguments)
{
	switch (letter) {
	case 'S':
		return changes_parse_ring_size(&arguments->changes, value);
	case 'U':
		return changes_parse_vtime_unit(&arguments->changes, value);
	case 'G':
		return changes_parse_frame_gap(&arguments->changes, value);
	case 'R':
		return changes_parse_retype(&arguments->changes, value);
	case 'n':
		return parse_count(value, &arguments->count);
	case 'b':
		arguments->background = true;
		break;
	case 'j':
		arguments->json = true;
		break;
	}
	return STATUS_OK;
}

static const char *long_name(int letter)
{
	const struct option *option = options;

	while (option->val != letter)
		option++;
	return option->name;
}

static enum status fail_bad_option(const char *word)
{
	if (!optopt)
		return fail(STATUS_USAGE, "unknown option '%s'" SEE_HELP, word);
	/* getopt_long() faults a letter that it knows only when it is given a value. */
	if (isalpha((unsigned char)optopt) && strchr(SHORT_OPTIONS, optopt))
		return fail(STATUS_USAGE, "--%s takes no value" SEE_HELP, long_name(optopt));
	return fail(STATUS_USAGE, "unknown option '-%c'" SEE_HELP, optopt);
}

static enum status parse_options(const struct command *command, int argc, char **argv,
				 struct arguments *arguments)
{
	/* What follows the name of a program to run is that program's. */
	const char *letters = command->perform == command_run ? "+" SHORT_OPTIONS : SHORT_OPTIONS;
	enum status status = STATUS_OK;
	int letter;

	while (!status && (letter = getopt_long(argc, argv, letters, options, NULL)) != -1) {
		if (letter == 'h')
			print_and_exit(help);
		if (letter == 'V')
			print_version_and_exit();
		if (letter == '?')
			return fail_bad_option(argv[optind - 1]);
		if (letter == ':')
			return fail(STATUS_USAGE, "--%s needs a value" SEE_HELP, long_name(optopt));
		if (!strchr(command->options, letter))
			return fail(STATUS_USAGE, "%s does not take --%s" SEE_HELP, command->name,
				    long_name(letter));
		status = take_option(letter, optarg, arguments);
	}
	return status;
}

static int perform_on_terminal(const struct command *command, int argc, char **argv)
{
	struct arguments arguments = { };
	struct port port;

	if (parse_options(command, argc, argv, &arguments))
		return STATUS_RUN_FAILED;
	if (optind == argc)
		return fail(STATUS_RUN_FAILED, "run needs a command, as in: ringctl run -- bash");
	if (port_open_current(&port))
		return STATUS_RUN_FAILED;

	arguments.command = argv + optind;
	return command->perform(&port, &arguments);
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

static int perform_on_device(const struct command *command, int argc, char **argv)
{
	struct arguments arguments = { };
	enum status status;
	struct port port;

	status = parse_options(command, argc, argv, &arguments);
	if (status)
		return status;
	if (optind == argc || !*argv[optind])
		return fail(STATUS_USAGE, "%s needs a device, as in: ringctl %s /dev/ttyS1",
			    command->name, command->name);
	if (optind + 1 < argc)
		return fail(STATUS_USAGE, "%s takes one device, but '%s' follows '%s'" SEE_HELP,
			    command->name, argv[optind + 1], argv[optind]);
	if (command->perform == command_set && !arguments.changes.given)
		return fail(STATUS_USAGE, "set needs a setting, such as --ring-size 1M" SEE_HELP);

	fill_standard_descriptors();
	status = port_open(&port, argv[optind]);
	if (status)
		return status;
	return flush_output(command->perform(&port, &arguments));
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

	for (size_t i = 0; i < ARRAY_SIZE(commands); i++) {
		if (strcmp(argv[1], commands[i].name))
			continue;
		if (commands[i].perform == command_run)
			return perform_on_terminal(&commands[i], argc - 1, argv + 1);
		return perform_on_device(&commands[i], argc - 1, argv + 1);
	}
	return fail(STATUS_USAGE,
		    "'%s' is not a command; begin with attach, detach, run, set, show or frames",
		    argv[1]);
}
