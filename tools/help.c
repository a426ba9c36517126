// SPDX-License-Identifier: GPL-2.0
/* Describes each group of options, so that a command can show only its own. */
#include "help.h"
#include "options.h"

static const char settings[] =
"\nSettings:\n"
"  --ring-size SIZE      the most input that can wait: a power of two, 4k to 16M\n"
"  --vtime-unit TIME     one count of VTIME: 10us to 100ms\n"
"  --frame-gap TIME      the silence that ends a frame: 10us to 10s, modbus, off\n"
"  --frame-break on|off  a break starts a frame, as in DMX512 and LIN\n"
"  --datagram on|off     FIONREAD gives the next frame's length\n"
"  --rx-batch BYTES      how many bytes the hardware hands over at once, or auto\n"
"  --rx-latency TIME     how long its timer holds bytes back, or auto\n"
"  --own-echo drop|keep  drop what a two-wire bus hears of its own sending\n"
"  --turnaround TIME     send only after this much silence: to 10s, modbus, off\n"
"  --output-delay TIME   pause after each byte that is sent\n"
"  --output-line-delay TIME\n"
"                        pause after each line that is sent\n"
"  --retype on|off       reprint a line that output has disturbed before erasing\n"
"  --discard on|off      ^O discards output, or is data\n";

static const char rule_options[] =
"\nRule options:\n"
"  --speed BAUD          a serial port starts at this speed\n"
"  --format 8E1          ... with these data bits, parity and stop bits\n"
"  --flow KIND           ... with this flow control: none, rtscts or xonxoff\n"
"  --raw                 ... raw, with no echo\n"
"  --no-dtr-rts          opening a serial port raises neither DTR nor RTS\n"
"  --low-latency         lower a serial port's FIFO trigger or USB latency timer\n"
"  --exclude             leave TARGET out of a class that has a rule\n";

static const struct {
	unsigned int group;
	const char *text;
} groups[] = {
	{ TAKES_SETTINGS, settings },
	{ TAKES_RULE, rule_options },
	{ TAKES_HELP, "\nOptions:\n" },
	{ TAKES_RUNTIME,
	  "  --runtime             change no file: until the next boot or reload\n" },
	{ TAKES_CHECK, "  --check               only look for mistakes in the file\n" },
	{ TAKES_JSON, "  -j, --json            print JSON, one object a line\n" },
	{ TAKES_TEXT, "  --text                print lines of text, as for NMEA or AT commands\n" },
	{ TAKES_PCAP,
	  "  --pcap FILE           write a capture for Wireshark; - is stdout. The modem\n"
	  "                        lines are not recorded, and show as low\n" },
	{ TAKES_COUNT, "  -n, --count N         end after N frames\n" },
	{ TAKES_BACKGROUND, "  -b, --background      return once attached, leaving DEV held\n" },
	{ TAKES_CONFIG, "  --config FILE         take STTY= and OPTIONS= from FILE\n" },
	{ TAKES_HELP,
	  "  -h, --help            print this help; after a command, only that command's\n"
	  "  -V, --version         print the version\n" },
};

/* @takes is TAKES_*. */
void help_print_options(FILE *out, unsigned int takes)
{
	for (size_t i = 0; i < ARRAY_SIZE(groups); i++)
		if (groups[i].group & (takes | TAKES_HELP))
			fputs(groups[i].text, out);
}
