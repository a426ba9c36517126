// SPDX-License-Identifier: GPL-2.0
/* ringctl: the command line. */
#include <ctype.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "commands/commands.h"
#include "help.h"

static const char introduction[] =
"\n"
"Put terminals on the n_ring line discipline, tune them and watch them.\n";

static const char about_devices[] = "DEV is a terminal: /dev/ttyS1, ttyUSB0, pts/3.\n";

static const char about_targets[] =
"TARGET is a serial port, its /dev/serial link, a virtual console, or a class:\n"
"serial, pty, console or all.\n";

static const char about_statuses[] =
"\n"
"Exit status: 0 done, 1 failed, 2 bad usage, 3 module not loaded or too old,\n"
"4 bad device, 5 not on n_ring, 6 no permission, 7 busy. \"run\" gives the\n"
"command's, or 125 to 127. See ringctl(8) and n_ring(7).\n";

#define ANY_NUMBER INT_MAX

/**
 * struct command - one command
 * @name: what the user types
 * @usage: what follows that
 * @summary: what it does
 * @on_port: performs it, on a port that is opened for it
 * @on_name: or on its first operand, which may be NULL
 * @takes: TAKES_* for its options
 * @most: how many operands it takes
 * @operand: what the first of them is, for messages
 * @example: of that operand; NULL if it may be left out
 */
static const struct command {
	const char *name;
	const char *usage;
	const char *summary;
	int (*on_port)(struct port *port, struct arguments *arguments);
	int (*on_name)(const char *name, struct arguments *arguments);
	unsigned int takes;
	int most;
	const char *operand;
	const char *example;
} commands[] = {
	{ "enable", "TARGET [SETTINGS] [RULE OPTIONS] [--runtime]",
	  "have TARGET start on n_ring, now and after every boot and replug",
	  NULL, command_enable, TAKES_SETTINGS | TAKES_RULE | TAKES_RUNTIME, 1, "target", "ttyUSB0" },
	{ "disable", "TARGET [--runtime]", "remove the rule for TARGET",
	  NULL, command_disable, TAKES_RUNTIME, 1, "target", "ttyUSB0" },
	{ "reload", "[FILE] [--check]",
	  "put the rules in FILE in force; the default is /etc/n-ring/ports",
	  NULL, command_reload, TAKES_CHECK, 1, "file", NULL },
	{ "list", "[--json]", "print the rules, and the terminals that are on n_ring",
	  NULL, command_list, TAKES_JSON, 0, NULL, NULL },
	{ "show", "DEV [--json]", "print a terminal's settings and counters, and who has it open",
	  NULL, command_show, TAKES_JSON, 1, "device", "/dev/ttyS1" },
	{ "set", "DEV SETTINGS", "change settings on a live terminal",
	  NULL, command_set, TAKES_SETTINGS, 1, "device", "/dev/ttyS1 --ring-size 1M" },
	{ "watch", "DEV [--text | --json | --pcap FILE]",
	  "print what a terminal receives and sends, without opening it",
	  NULL, command_watch, TAKES_TEXT | TAKES_JSON | TAKES_PCAP, 1, "device", "/dev/ttyS1" },
	{ "frames", "DEV [SETTINGS] [--count N] [--json]",
	  "read frames and print them: time, gap, length, hex and text",
	  command_frames, NULL, TAKES_SETTINGS | TAKES_COUNT | TAKES_JSON, 1, "device", "/dev/ttyS1" },
	{ "attach", "DEV [SETTINGS] [--background] [--config FILE]",
	  "hold DEV on n_ring, through hangups, until signalled or detached",
	  command_attach, NULL, TAKES_SETTINGS | TAKES_BACKGROUND | TAKES_CONFIG,
	  1, "device", "/dev/ttyS1" },
	{ "detach", "DEV", "return DEV to n_tty", NULL, command_detach, 0, 1, "device", "/dev/ttyS1" },
	{ "run", "[SETTINGS] -- COMMAND [ARGUMENT...]", "put this terminal on n_ring for one command",
	  command_run, NULL, TAKES_SETTINGS | TAKES_PROGRAM, ANY_NUMBER, "command", "-- bash" },
	{ "hotplug", "NAME [LINK...]", "for udev: a terminal has come with these links, or gone",
	  NULL, command_hotplug, 0, ANY_NUMBER, "device", "ttyUSB0" },
};

#define for_each_command(command) \
	for (const struct command *command = commands; command < commands + ARRAY_SIZE(commands); \
	     command++)

static const struct command *find_command(const char *name)
{
	for_each_command(command)
		if (!strcmp(name, command->name))
			return command;
	return NULL;
}

static void print_all_help(FILE *out)
{
	for_each_command(command)
		fprintf(out, "%-6s ringctl %s %s\n", command == commands ? "Usage:" : "",
			command->name, command->usage);
	fprintf(out, "%s%s%s\nCommands:\n", introduction, about_devices, about_targets);
	for_each_command(command)
		fprintf(out, "  %-8s %s\n", command->name, command->summary);
	help_print_options(out, ~0U);
	fputs(about_statuses, out);
}

static void print_help_of(const struct command *command)
{
	printf("Usage: ringctl %s %s\n\n%c%s.\n%s%s", command->name, command->usage,
	       toupper(*command->summary), command->summary + 1,
	       strstr(command->usage, "DEV") ? about_devices : "",
	       strstr(command->usage, "TARGET") ? about_targets : "");
	help_print_options(stdout, command->takes);
	printf("\nSee ringctl(8).\n");
}

static int flush_output(int status)
{
	if ((fflush(stdout) || ferror(stdout)) && !status)
		return fail(STATUS_FAILED, "cannot write the output: %m");
	return status;
}

/* For @command, or for all if that is NULL. */
static void print_help_and_exit(const struct command *command)
{
	if (command)
		print_help_of(command);
	else
		print_all_help(stdout);
	exit(flush_output(STATUS_OK));
}

static void print_version_and_exit(void)
{
	puts("ringctl " RINGCTL_VERSION);
	exit(flush_output(STATUS_OK));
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

static bool is_speed(const char *word)
{
	return strlen(word) >= strlen("300") && !word[strspn(word, "0123456789")];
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
	if (count > command->most && (command->takes & TAKES_SETTINGS) && is_speed(operands[1]))
		return options_fail_speed(command->takes, operands[1]);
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
		print_help_and_exit(command);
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
		print_all_help(stderr);
		return STATUS_USAGE;
	}
	if (is_request(argv[1], "help", "-h"))
		print_help_and_exit(argc > 2 ? find_command(argv[2]) : NULL);
	if (is_request(argv[1], "version", "-V"))
		print_version_and_exit();

	if (find_command(argv[1]))
		return perform(find_command(argv[1]), argv + 2);
	return fail(STATUS_USAGE,
		    "'%s' is not a command; begin with enable, disable, reload, list, show, set, watch, frames, attach, detach or run",
		    argv[1]);
}
