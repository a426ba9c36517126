// SPDX-License-Identifier: GPL-2.0
/*
 * stress SECONDS [SEED]: plays rounds, watches for one that hangs, and checks
 * that every kind of operation took place. The kernel's checkers do the rest.
 */
#include <glob.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

#include <kselftest.h>

#include "control.h"
#include "fatal.h"
#include "session.h"
#include "stress.h"
#include "system.h"
#include "wait.h"

#define NS_PER_S	(1000 * NS_PER_MS)
#define WATCHDOG_S	60
/* How much longer a slow machine gets for the operations that have yet to happen. */
#define OVERTIME_S	240
#define PROGRESS_S	60

static const char *const arena_names[ARENAS] = {
	[PTY_SLAVE] = "pty slave", [PTY_BOTH] = "both pty ends", [UARTS] = "UARTs",
};

static const char *const deed_names[DEEDS] = {
	[READ] = "reads", [WRITE] = "writes", [POLL] = "polls", [EPOLL] = "epoll edges",
	[SIGIO_SENT] = "SIGIOs", [TERMIOS] = "termios changes", [FLUSH] = "flushes",
	[FLOW] = "tcflow calls", [INJECT] = "TIOCSTI calls", [SIGNAL_KEY] = "signals from keys",
	[BACKGROUND_READ] = "background reads", [RESIZE] = "resizes",
	[TIMED_FRAME] = "reads of a frame ended by its gap",
	[LOOKAHEAD] = "sightings of keys acted on behind a backlog",
	[ATTACH] = "switches from n_tty", [DETACH] = "switches to n_tty", [HANGUP] = "hangups",
	[CLOSE] = "closes", [UNLOAD] = "module unloads", [RECOVERY] = "checks that it still works",
	[GROWN] = "sightings of a grown ring", [SHRUNK] = "grown rings made smaller",
	[OWN_ECHO] = "sightings of input compared with output", [BIRTH] = "starts by a rule",
	[RULES] = "changes of rules", [RULED_UNLOAD] = "module unloads after rules",
	[ASKED] = "queries by the control device", [TOLD] = "settings by the control device",
	[DETACH_REQUEST] = "detaches by the control device", [WATCHED] = "reads by a watcher",
	[BREAK] = "sightings of breaks",
};

static atomic_ulong (*deeds)[DEEDS];

static void print_file(const char *path)
{
	FILE *file = fopen(path, "r");
	char line[256];

	while (file && fgets(line, sizeof(line), file))
		ksft_print_msg("%s", line);
	if (file)
		fclose(file);
}

static void show_threads(pid_t pid)
{
	char pattern[64];
	glob_t found;

	snprintf(pattern, sizeof(pattern), "/proc/%d/task/*/stack", pid);
	if (glob(pattern, 0, NULL, &found))
		return;
	for (size_t i = 0; i < found.gl_pathc; i++) {
		ksft_print_msg("%s:\n", found.gl_pathv[i]);
		print_file(found.gl_pathv[i]);
	}
	globfree(&found);
}

static unsigned long deeds_in_all(const struct round *round)
{
	unsigned long sum = 0;

	for (int deed = 0; deed < DEEDS; deed++)
		sum += round->deeds[deed];
	return sum;
}

/* A round can be killed with the module unloaded, or with rules set. */
static void reset_module(void)
{
	module_ensure(N_RING_SIZE_MIN);
	rules_clear();
}

/* One actor that hangs stops the round at its end, which waits for all. */
static bool supervise(struct round *round)
{
	unsigned long seen = -1;
	int64_t deadline = 0;
	pid_t pid;
	int status;

	reset_module();
	pid = fork_tied();
	if (!pid) {
		round_play(round);
		_exit(0);
	}
	while (!MUST(waitpid(pid, &status, WNOHANG))) {
		if (deeds_in_all(round) != seen) {
			seen = deeds_in_all(round);
			deadline = now_ns() + WATCHDOG_S * NS_PER_S;
		} else if (now_ns() > deadline) {
			ksft_print_msg("a round has hung for %d s:\n", WATCHDOG_S);
			show_threads(pid);
			kill(pid, SIGKILL);
			return false;
		}
		usleep(100000);
	}
	return status == (round->ending == BY_SIGKILL ? SIGKILL : 0);
}

static unsigned long done_anywhere(enum deed deed)
{
	unsigned long sum = 0;

	for (int arena = 0; arena < ARENAS; arena++)
		sum += deeds[arena][deed];
	return sum;
}

static bool has_done_everything(enum arena arena)
{
	for (int deed = 0; deed < DEEDS; deed++)
		if (deed < ARENA_DEEDS ? !deeds[arena][deed] : !done_anywhere(deed))
			return false;
	return true;
}

static bool play_rounds(long seconds, uint64_t seed)
{
	int64_t start = now_ns();
	long reported = 0;

	for (int complete = 0; complete < ARENAS; seed++) {
		struct round round = { seed % ARENAS, seed / ARENAS % ENDINGS, seed, seed % 2 };
		long elapsed = (now_ns() - start) / NS_PER_S;

		if (elapsed >= seconds + OVERTIME_S)
			break;
		if (elapsed >= seconds && has_done_everything(round.arena)) {
			complete++;
			continue;
		}
		complete = 0;
		if (elapsed >= reported + PROGRESS_S) {
			reported = elapsed;
			ksft_print_msg("%ld s of %ld\n", elapsed, seconds);
		}
		round.deeds = deeds[round.arena];
		if (!supervise(&round)) {
			ksft_print_msg("failed on the %s with seed %llu\n", arena_names[round.arena],
				       (unsigned long long)seed);
			return false;
		}
	}
	return true;
}

static long long number(const char *text)
{
	char *end;
	long long value = strtoll(text, &end, 10);

	return end == text || *end ? -1 : value;
}

int main(int argc, char **argv)
{
	long long seconds = argc > 1 ? number(argv[1]) : -1;
	long long seed = argc > 2 ? number(argv[2]) : time(NULL);

	/* `make test CASE=name` adds "-t name", and there are no cases here. */
	if (getenv("N_RING_CASE")) {
		puts("1..0");
		return 0;
	}
	if (argc > 3 || seconds < 0 || seed < 0) {
		fprintf(stderr, "usage: stress SECONDS [SEED]\n");
		return 2;
	}
	deeds = mmap(NULL, ARENAS * sizeof(*deeds), PROT_READ | PROT_WRITE,
		     MAP_SHARED | MAP_ANONYMOUS, -1, 0);
	if (deeds == MAP_FAILED)
		fatal("mapping the counts");
	/* Loaded from here first, its file is in memory before any round's signals fly. */
	module_unload();
	reset_module();
	/* Or each attach that finds the module unloaded would run modprobe. */
	file_write("/proc/sys/kernel", "modprobe", "\n");

	ksft_print_header();
	ksft_set_plan(1 + ARENAS * ARENA_DEEDS + DEEDS - ARENA_DEEDS);
	ksft_print_msg("seed %lld, %ld CPUs\n", seed, sysconf(_SC_NPROCESSORS_ONLN));
	ksft_test_result(play_rounds(seconds, seed), "no round hung or left the port stuck\n");
	reset_module();
	for (int arena = 0; arena < ARENAS; arena++)
		for (int deed = 0; deed < ARENA_DEEDS; deed++)
			ksft_test_result(deeds[arena][deed], "%s: %lu %s\n", arena_names[arena],
					 (unsigned long)deeds[arena][deed], deed_names[deed]);
	for (int deed = ARENA_DEEDS; deed < DEEDS; deed++)
		ksft_test_result(done_anywhere(deed), "%lu %s\n", done_anywhere(deed),
				 deed_names[deed]);
	ksft_finished();
}
