// SPDX-License-Identifier: GPL-2.0
/* The differential test: random cases, played on n_tty and on n_ring alike. */
#include <getopt.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include "avoid.h"
#include "compare.h"
#include "fatal.h"
#include "generate.h"
#include "session.h"
#include "shrink.h"

#define EXIT_USAGE	2

struct options {
	unsigned long first, seeds, mismatches;
	const char *replay;
};

static void print_help(void)
{
	puts("Usage: differential [OPTION]...\n"
	     "Play random cases on n_tty and on discipline $N_RING_LDISC, and compare them.\n"
	     "With N_RING_BORN=1, a rule puts both ends of the pty on n_ring instead.\n"
	     "Load n_ring with ring_size=4096 to compare long lines too. Run as root, on one CPU.\n"
	     "\n"
	     "  --first SEED    the first seed (1)\n"
	     "  --seeds N       how many seeds to play (1000)\n"
	     "  --mismatches N  stop after this many (1)\n"
	     "  --replay FILE   play the steps of a printed case instead; - is standard input\n"
	     "  --allow HAZARD  do not keep away from one of these:\n");
	for (int i = NO_HAZARD + 1; i < HAZARDS; i++)
		printf("  %-23s %s\n", hazards[i].name, hazards[i].why);
}

static void refuse(const char *problem, const char *text)
{
	fprintf(stderr, "differential: %s: %s (see --help)\n", problem, text);
	exit(EXIT_USAGE);
}

static unsigned long parse_count(const char *text)
{
	char *end;
	long count = strtol(text, &end, 10);

	if (*end || count <= 0)
		refuse("not a positive number", text);
	return count;
}

static void allow_hazard(const char *name)
{
	for (int i = NO_HAZARD + 1; i < HAZARDS; i++) {
		if (!strcmp(name, hazards[i].name)) {
			hazards[i].allowed = true;
			return;
		}
	}
	refuse("no such hazard", name);
}

static struct options parse_options(int argc, char **argv)
{
	static const struct option known[] = {
		{ "first", required_argument, NULL, 'f' },
		{ "seeds", required_argument, NULL, 's' },
		{ "mismatches", required_argument, NULL, 'm' },
		{ "replay", required_argument, NULL, 'r' },
		{ "allow", required_argument, NULL, 'a' },
		{ "help", no_argument, NULL, 'h' },
		{}
	};
	struct options options = { .first = 1, .seeds = 1000, .mismatches = 1 };

	for (;;) {
		switch (getopt_long(argc, argv, "h", known, NULL)) {
		case 'f':
			options.first = parse_count(optarg);
			break;
		case 's':
			options.seeds = parse_count(optarg);
			break;
		case 'm':
			options.mismatches = parse_count(optarg);
			break;
		case 'r':
			options.replay = optarg;
			break;
		case 'a':
			allow_hazard(optarg);
			break;
		case 'h':
			print_help();
			exit(EXIT_SUCCESS);
		case -1:
			if (optind < argc)
				refuse("unexpected argument", argv[optind]);
			return options;
		default:
			exit(EXIT_USAGE);
		}
	}
}

static void report(const struct script *script)
{
	for (unsigned int i = 0; i < script->count; i++) {
		fputs("#\t", stdout);
		step_print(stdout, &script->steps[i]);
	}
	explain_difference();
}

static bool replay(const char *path)
{
	FILE *in = strcmp(path, "-") ? fopen(path, "r") : stdin;
	struct script script = {};
	bool same;

	if (!in)
		refuse(strerror(errno), path);
	if (!script_parse(&script, in))
		exit(EXIT_USAGE);
	if (!script.count)
		refuse("no steps", path);
	compare_open();
	same = !differs(&script, false);
	if (!same)
		report(&script);
	printf("%s 1 the steps in %s\n", same ? "ok" : "not ok", path);
	return same;
}

static bool play_seeds(const struct options *options)
{
	unsigned long seeds = 0, steps = 0, mismatches = 0;
	size_t ring_size = compare_open();

	for (; seeds < options->seeds && mismatches < options->mismatches; seeds++) {
		struct script generated, played;

		generate(&generated, options->first + seeds, ring_size);
		played = generated;
		if (differs(&played, true)) {
			mismatches++;
			printf("# seed %lu differs (\"want\" is n_tty); steps for --replay:\n",
			       options->first + seeds);
			shrink(&played);
			report(&played);
		}
		steps += played.count;
		script_free(&generated);
	}
	for (int i = NO_HAZARD + 1; i < HAZARDS; i++) {
		if (hazards[i].avoided && !mismatches)
			printf("# avoided %s %lu times\n", hazards[i].name, hazards[i].avoided);
	}
	printf("%s 1 seeds %lu to %lu, ring of %zu bytes: %lu steps, %lu mismatches\n",
	       mismatches ? "not ok" : "ok", options->first, options->first + seeds - 1, ring_size,
	       steps, mismatches);
	return !mismatches;
}

int main(int argc, char **argv)
{
	struct options options = parse_options(argc, argv);
	pid_t player;
	int status;

	setlinebuf(stdout);
	/* The library's comments belong in order among ours. */
	MUST(dup2(STDOUT_FILENO, STDERR_FILENO));
	puts("TAP version 13\n1..1");
	/* The player leaves this session and catches ^C; its parent still obeys one. */
	player = fork_tied();
	if (!player)
		return !(options.replay ? replay(options.replay) : play_seeds(&options));
	MUST(waitpid(player, &status, 0));
	return WIFEXITED(status) ? WEXITSTATUS(status) : EXIT_FAILURE;
}
