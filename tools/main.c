// SPDX-License-Identifier: GPL-2.0
/* ringctl: the command line. */
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "commands/commands.h"

static const char help[] =
"Usage: ringctl enable TARGET [SETTINGS] [RULE OPTIONS]\n"
"       ringctl disable TARGET [--runtime]\n"
"       ringctl reload [FILE]\n"
"       ringctl list [--json]\n"
"       ringctl show DEV [--json]\n"
"       ringctl set DEV SETTINGS\n"
"       ringctl watch DEV [--json | --pcap FILE]\n"
"       ringctl frames DEV [SETTINGS] [--count N] [--json]\n"
"       ringctl attach DEV [SETTINGS] [--background] [--config FILE]\n"
"       ringctl detach DEV\n"
"       ringctl run [SETTINGS] -- COMMAND [ARGUMENT...]\n"
"\n"
"Put terminals on the n_ring line discipline, tune them and watch them.\n"
"DEV is a terminal: /dev/ttyS1, ttyUSB0, pts/3. TARGET is a serial port, its\n"
"/dev/serial link, a virtual console, or a class: serial, pty, console or all.\n"
"\n"
"Commands:\n"
"  enable   have TARGET start on n_ring, now and after every boot and replug\n"
"  disable  remove the rule for TARGET\n"
"  reload   put the rules in FILE in force; the default is /etc/n-ring/ports\n"
"  list     print the rules, and the terminals that are on n_ring\n"
"  show     print a terminal's settings and counters\n"
"  set      change settings on a live terminal\n"
"  watch    print what a terminal receives and sends, without opening it\n"
"  frames   read frames and print them: time, gap, length, hex and text\n"
"  attach   hold DEV on n_ring, through hangups, until signalled or detached\n"
"  detach   return DEV to n_tty\n"
"  run      put this terminal on n_ring for one command\n"
"\n"
"Settings:\n"
"  --ring-size SIZE      the most input that can wait: a power of two, 4k to 16M\n"
"  --vtime-unit TIME     one count of VTIME: 10us to 100ms\n"
"  --frame-gap TIME      the silence that ends a frame: 10us to 10s, modbus, off\n"
"  --frame-break on|off  a break starts a frame, as in DMX512 and LIN\n"
"  --datagram on|off     FIONREAD gives the next frame's length\n"
"  --own-echo drop|keep  drop what a two-wire bus hears of its own sending\n"
"  --retype on|off       reprint a line that output has disturbed before erasing\n"
"  --discard on|off      ^O discards output, or is data\n"
"  --turnaround TIME     send only after this much silence: to 10s, modbus, off\n"
"  --output-delay TIME   pause after each byte that is sent\n"
"  --output-line-delay TIME  pause after each line that is sent\n"
"  --rx-batch BYTES      how many bytes the hardware hands over at once, or auto\n"
"  --rx-latency TIME     how long its timer holds bytes back, or auto\n"
"\n"
"Rule options:\n"
"  --speed BAUD          a serial port starts at this speed\n"
"  --format 8E1          ... with these data bits, parity and stop bits\n"
"  --flow KIND           ... and this flow control: none, rtscts or xonxoff\n"
"  --no-dtr-rts          opening a serial port raises neither DTR nor RTS\n"
"  --raw                 a serial port starts raw, with no echo\n"
"  --low-latency         lower a serial port's FIFO trigger or USB latency timer\n"
"  --exclude             leave TARGET out of a class that has a rule\n"
"  --runtime             change no file: until the next boot or reload\n"
"\n"
"Other options:\n"
"  -j, --json            print JSON, one object a line\n"
"  --pcap FILE           watch: write a capture for Wireshark; - is stdout\n"
"  -n, --count N         frames: end after N frames\n"
"  -b, --background      attach: return once attached, leaving DEV held\n"
"  --config FILE         attach: take STTY= and OPTIONS= from FILE\n"
"  -h, --help            print this help\n"
"  -V, --version         print the version\n"
"\n"
"Exit status: 0 done, 1 failed, 2 bad usage, 3 module not loaded or too old,\n"
"4 bad device, 5 not on n_ring, 6 no permission, 7 busy. \"run\" gives the\n"
"command's, or 125 to 127. See ringctl(8) and n_ring(7).\n";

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
	{ "enable", NULL, command_enable, TAKES_SETTINGS | TAKES_RULE | TAKES_RUNTIME,
	  1, "target", "ttyUSB0" },
	{ "disable", NULL, command_disable, TAKES_RUNTIME, 1, "target", "ttyUSB0" },
	{ "reload", NULL, command_reload, 0, 1, "file", NULL },
	{ "hotplug", NULL, command_hotplug, 0, ANY_NUMBER, "device", "ttyUSB0" },
	{ "list", NULL, command_list, TAKES_JSON, 0, NULL, NULL },
	{ "attach", command_attach, NULL, TAKES_SETTINGS | TAKES_BACKGROUND | TAKES_CONFIG,
	  1, "device", "/dev/ttyS1" },
	{ "detach", NULL, command_detach, 0, 1, "device", "/dev/ttyS1" },
	{ "run", command_run, NULL, TAKES_SETTINGS | TAKES_PROGRAM,
	  ANY_NUMBER, "command", "-- bash" },
	{ "set", NULL, command_set, TAKES_SETTINGS, 1, "device", "/dev/ttyS1 --ring-size 1M" },
	{ "show", NULL, command_show, TAKES_JSON, 1, "device", "/dev/ttyS1" },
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
		    "'%s' is not a command; begin with enable, disable, reload, list, show, set, watch, frames, attach, detach or run",
		    argv[1]);
}
