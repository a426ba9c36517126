// SPDX-License-Identifier: GPL-2.0
/* ringctl watch: print or capture what a port receives and sends, without opening it. */
#include <errno.h>
#include <fcntl.h>
#include <linux/tty.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/inotify.h>
#include <sys/stat.h>
#include <unistd.h>

#include "commands/commands.h"
#include "port/control.h"
#include "port/ldisc.h"
#include "process/stop.h"
#include "rules/target.h"
#include "watch/dump.h"
#include "watch/pcap.h"
#include "watch/print.h"
#include "watch/target.h"
#include "watch/text.h"

#define IDLE_MS			60000
#define PENDING_MS		10
/* No event tells of a change in the port's frames. */
#define SETTINGS_FRESH_NS	(100 * NSEC_PER_MSEC)
/* A port that never falls silent cannot keep us: this many reads empty the module's queue. */
#define MOST_READS		64

/**
 * struct watch - one run of the command
 * @target: the terminal
 * @events: what the module tells of it
 * @inotify: tells when the target's link changes, or is -1
 * @style: how events are printed
 * @captures: they go to @pcap instead
 * @shows_text: or to @text
 * @text: the lines that are not yet whole
 * @described_ns: when @pcap last heard of the port's settings
 * @pcap: the packets that are not yet whole
 */
struct watch {
	struct target target;
	struct events events;
	int inotify;
	enum style style;
	bool captures;
	bool shows_text;
	struct text text;
	int64_t described_ns;
	struct pcap pcap;
};

static enum style choose_style(bool json)
{
	const char *no_colour = getenv("NO_COLOR") ?: "", *terminal = getenv("TERM") ?: "";

	if (json)
		return STYLE_JSON;
	if (!isatty(STDOUT_FILENO) || *no_colour || !strcmp(terminal, "dumb"))
		return STYLE_PLAIN;
	return STYLE_COLOUR;
}

/* A file that was there already is made private too. */
static enum status send_output_to(const char *path)
{
	int fd = open(path, O_WRONLY | O_CREAT | O_NOCTTY, 0600);
	struct stat file;

	if (fd < 0 || fstat(fd, &file) || dup2(fd, STDOUT_FILENO) < 0)
		return fail(STATUS_FAILED, "cannot write to %s: %m", path);
	if (S_ISREG(file.st_mode) && fchmod(fd, 0600))
		note("cannot make %s private: %m", path);
	if (S_ISREG(file.st_mode) && ftruncate(fd, 0))
		return fail(STATUS_FAILED, "cannot empty %s: %m", path);
	if (fd != STDOUT_FILENO)
		close(fd);
	return STATUS_OK;
}

static enum status begin_capture(struct watch *watch, const char *path)
{
	enum status status = strcmp(path, "-") ? send_output_to(path) : STATUS_OK;

	if (status)
		return status;
	if (isatty(STDOUT_FILENO))
		return fail(STATUS_USAGE,
			    "a capture is not for a terminal; give --pcap a file, or pipe it: --pcap - | wireshark -k -i -");
	note("a capture does not record the modem lines, so Wireshark shows them all as low");
	watch->captures = true;
	pcap_begin(&watch->pcap);
	return STATUS_OK;
}

/* These two wait for a slow reader of the output. The other signals do not. */
static void catch_signals(void)
{
	static const int restarting[] = { SIGINT, SIGTERM };
	struct sigaction action;

	stop_catch_signals();
	for (size_t i = 0; i < ARRAY_SIZE(restarting); i++) {
		sigaction(restarting[i], NULL, &action);
		action.sa_flags |= SA_RESTART;
		sigaction(restarting[i], &action, NULL);
	}
}

static void describe_port(struct watch *watch)
{
	int64_t now = now_ns(CLOCK_MONOTONIC);
	struct n_ring_terminal terminal;

	if (watch->target.is_master || now - watch->described_ns < SETTINGS_FRESH_NS)
		return;
	watch->described_ns = now;
	if (!control_call_on(watch->target.path, N_RING_CTL_GET_TERMINAL, &terminal))
		pcap_describe_port(&watch->pcap, &terminal);
}

/* The module answers once a change of discipline is over. It cannot tell a pty's. */
static void say_if_taken(const struct watch *watch, __u64 time_ns)
{
	struct n_ring_terminal terminal;

	if (control_call_on(watch->target.path, N_RING_CTL_GET_TERMINAL, &terminal) ||
	    terminal.state != N_RING_STATE_OTHER || terminal.ldisc < N_TTY)
		return;
	if (watch->captures)
		note(TAKEN_BY, ldisc_numbered(terminal.ldisc).name, terminal.ldisc);
	else
		print_taken(watch->style, time_ns, terminal.ldisc);
}

static void take_event(struct watch *watch, const struct event *event)
{
	if (watch->captures)
		pcap_add(&watch->pcap, event);
	else if (watch->shows_text)
		text_add(&watch->text, event);
	else
		print_event(watch->style, event);
	/* What holds now says nothing of a close that later events follow. */
	if (event->head.type == N_RING_EVENT_CLOSE && watch->events.start == watch->events.end)
		say_if_taken(watch, event->head.time_ns);
}

static void flush_pending(struct watch *watch)
{
	pcap_flush(&watch->pcap);
	text_flush(&watch->text);
}

static enum status take_events(struct watch *watch)
{
	struct event event;

	for (int reads = 0; reads < MOST_READS && !ferror(stdout); reads++) {
		/* Before the read, so that finding nothing proves a silence until then. */
		int64_t now = now_ns(CLOCK_REALTIME);
		int more = watch->events.fd < 0 ? 0 : events_fill(&watch->events);

		if (more < 0)
			return fail(STATUS_FAILED, "cannot read the events: %m");
		if (!more) {
			pcap_expire(&watch->pcap, now);
			text_expire(&watch->text, now);
			break;
		}
		if (watch->captures)
			describe_port(watch);
		while (events_next(&watch->events, &event))
			take_event(watch, &event);
	}
	return STATUS_OK;
}

/* The old name may be given to another device, so its watch ends. */
static enum status follow_link(struct watch *watch)
{
	enum status status;
	int fd;

	if (!target_follow(&watch->target, watch->inotify))
		return STATUS_OK;
	status = target_watch(&watch->target, &fd) ?: take_events(watch);
	if (status)
		return status;

	flush_pending(watch);
	if (watch->events.fd >= 0)
		close(watch->events.fd);
	watch->events.fd = fd;
	watch->events.start = watch->events.end;
	if (fd < 0)
		note("%s is gone; waiting for it", watch->target.path);
	else
		note("watching %s", watch->target.name);
	return STATUS_OK;
}

/* A reader that has gone is a request to stop, and no failure. */
static enum status flush_output(void)
{
	if ((fflush(stdout) || ferror(stdout)) && errno != EPIPE && errno != EINTR)
		return fail(STATUS_FAILED, "cannot write the output: %m");
	return STATUS_OK;
}

static enum status watch_until_stopped(struct watch *watch)
{
	enum status status = flush_output();
	bool last = false;

	while (!status && !last && !ferror(stdout)) {
		struct pollfd sources[] = {
			{ .fd = watch->events.fd, .events = POLLIN },
			{ .fd = watch->inotify, .events = POLLIN },
		};

		stop_poll(sources, ARRAY_SIZE(sources),
			  pcap_pending(&watch->pcap) || text_pending(&watch->text) ?
			  PENDING_MS : IDLE_MS);
		last = stop_requested();
		if (sources[1].revents)
			status = follow_link(watch);
		status = status ?: take_events(watch);
		if (last || status)
			flush_pending(watch);
		status = flush_output() ?: status;
	}
	clearerr(stdout);
	return status;
}

int command_watch(const char *device, struct arguments *arguments)
{
	static struct watch watch = { .inotify = -1 };
	enum status status;

	if (arguments->text + arguments->json + !!arguments->pcap > 1)
		return fail(STATUS_USAGE,
			    "--text, --json and --pcap exclude each other; run a watcher for each");
	if (target_scope(device) != N_RING_SCOPE_DEVICE)
		return fail(STATUS_USAGE,
			    "'%s' is a class, and watch takes one terminal, such as ttyS1 or pts/3; ringctl list shows those on n_ring",
			    device);
	status = target_find(&watch.target, device);
	if (!status && watch.target.is_link) {
		watch.inotify = inotify_init1(IN_NONBLOCK | IN_CLOEXEC);
		if (watch.inotify < 0)
			return fail(STATUS_FAILED, "cannot follow the link %s: %m; name the port itself",
				    watch.target.path);
		target_follow(&watch.target, watch.inotify);
	}
	status = status ?: target_watch(&watch.target, &watch.events.fd);
	if (!status && arguments->pcap)
		status = begin_capture(&watch, arguments->pcap);
	if (status)
		return status;

	watch.style = choose_style(arguments->json);
	watch.shows_text = arguments->text;
	watch.text.style = watch.style;
	catch_signals();
	if (watch.events.fd >= 0)
		note("watching %s", watch.target.name);
	return watch_until_stopped(&watch);
}
