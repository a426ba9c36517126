// SPDX-License-Identifier: GPL-2.0
#include "calls.h"
#include "corpus.h"
#include "tmux.h"
#include "transfer.h"
#include "workloads.h"

/* Level with n_tty: a timer tick or a context switch more is worth this much. */
#define LEVEL		0.97

#define BULK(how, data, result) \
	.size = 2 << 20, .transfer = how, .corpus = data, .expected = result
#define CALLS(how, count)	.size = count, .calls = how
#define ROUND_TRIPS \
	.size = 2048, .transfer = round_trips, .corpus = corpus_lines, .expected = unchanged

static const struct workload bulk[] = {
	{ "raw-in", "raw input", "byte", "raw", 1.43,
	  BULK(stream_in, corpus_lines, unchanged) },
	{ "raw-out", "raw output", "byte", "raw", LEVEL,
	  BULK(stream_out, corpus_lines, unchanged) },
	{ "ixon", "raw input with IXON", "byte", "raw ixon", 7.8,
	  BULK(stream_in, corpus_lines, unchanged) },
	{ "canon", "canonical input, no echo", "byte", "-echo", 3.7,
	  BULK(stream_in, corpus_lines, unchanged) },
	{ "opost", "output with OPOST and ONLCR", "byte", "sane", 3.8,
	  BULK(stream_out, corpus_lines, with_crlf) },
	{ "paste", "paste with echo", "byte", "sane", 10.5,
	  BULK(paste, corpus_lines, with_crlf) },
	{ "utf8", "UTF-8 lines under IUTF8", "byte", "-echo iutf8", 1.0,
	  BULK(stream_in, corpus_utf8, unchanged) },
	{ "utf8-out", "UTF-8 output under IUTF8", "byte", "iutf8", 1.0,
	  BULK(stream_out, corpus_utf8, with_crlf) },
	{ "colour", "coloured output with tabs", "byte", "sane", 1.0,
	  BULK(stream_out, corpus_coloured, with_crlf) },
	{ "short", "canonical input, 8-byte lines", "byte", "-echo", 1.0,
	  BULK(stream_in, corpus_short_lines, unchanged) },
	{ "binary", "random bytes under IXON", "byte", "raw ixon", 1.0,
	  BULK(stream_in, corpus_binary, without_flow_keys) },
	{ "uart", "raw input on the 8250", "byte", "raw", LEVEL, .size = 8192, .kind = PORT_UART,
	  .transfer = receive_fifo_loads, .corpus = corpus_lines, .expected = unchanged },
	{}
};

static const struct workload calls[] = {
	{ "modes", "`tcsetattr` toggling ICANON, ECHO and ICRNL", "call", "sane", LEVEL,
	  CALLS(two_modes, 2048) },
	{ "modes-key", "the same, with a key typed in each mode", "switch", "sane", LEVEL,
	  CALLS(two_modes_typing, 1024) },
	{ "modes3", "`tcsetattr` among three termios", "call", "sane", LEVEL,
	  CALLS(three_modes, 2048) },
	{ "modes3-key", "the same, with a key typed in each", "switch", "sane", LEVEL,
	  CALLS(three_modes_typing, 1024) },
	{ "flush", "`tcflush` of one short line", "call", "-echo", LEVEL,
	  CALLS(flush_a_line, 512) },
	{ "attach", "`TIOCSETD` to the discipline", "call", "sane", LEVEL,
	  CALLS(attach, 256) },
	{ "read", "non-blocking `read`, nothing there", "call", "sane", LEVEL,
	  CALLS(read_nothing, 4096) },
	{ "poll", "`poll`, nothing there", "call", "sane", LEVEL,
	  CALLS(poll_nothing, 4096) },
	{ "echo", "one key, echoed", "key", "sane", LEVEL,
	  CALLS(echo_keys, 1024) },
	{ "key", "one raw key and its reply", "key", "raw", LEVEL, ROUND_TRIPS },
	{}
};

static const struct workload born[] = {
	{ "born-pair", "opening and closing a pty pair", "pair", "sane", LEVEL,
	  CALLS(open_and_close_pairs, 128) },
	{ "born-canon", "canonical input, no echo", "byte", "-echo", 3.7,
	  BULK(stream_in, corpus_lines, unchanged) },
	{ "born-ixon", "raw input with IXON", "byte", "raw ixon", 7.8,
	  BULK(stream_in, corpus_lines, unchanged) },
	{ "born-paste", "paste with echo", "byte", "sane", LEVEL,
	  BULK(paste, corpus_lines, with_crlf) },
	{ "born-echo", "one key, echoed", "key", "sane", 1.0,
	  CALLS(echo_keys, 1024) },
	{ "born-modes-key", "`tcsetattr`, and a key typed in each mode", "switch", "sane", 1.0,
	  CALLS(two_modes_typing, 1024) },
	{ "born-key", "one raw key and its reply", "key", "raw", LEVEL, ROUND_TRIPS },
	{}
};

/* Two processes on a born pty, and on pipes. */
static const struct workload pipes[] = {
	{ "born-reply", "a key to a raw program and its reply", "key", "raw", 1.9, LEVEL,
	  .size = 2048, .transfer = replies, .corpus = corpus_lines, .expected = unchanged,
	  .piped = replies_piped },
	{ "born-raw-out", "raw output", "byte", "raw", 2.1, LEVEL,
	  BULK(stream_out, corpus_lines, unchanged), .piped = stream_piped },
	{ "born-opost", "output with OPOST and ONLCR", "byte", "sane", 6.3, LEVEL,
	  BULK(stream_out, corpus_lines, with_crlf), .piped = stream_piped },
	{ "born-raw-in", "raw input", "byte", "raw", 2.2, LEVEL,
	  BULK(stream_in, corpus_lines, unchanged), .piped = stream_piped },
	{ "born-lines", "cooked output, a 64-byte line a write", "byte", "sane", 1.5, 1.0,
	  .size = 512 << 10, .transfer = lines_out, .corpus = corpus_lines, .expected = with_crlf,
	  .piped = lines_piped },
	{}
};

static const struct workload programs[] = {
	{ "tmux", "tmux draws a `cat` of 512 KiB", "byte", "sane", LEVEL, LEVEL,
	  CALLS(cat_in_tmux, 512 << 10) },
	{}
};

static const struct workload unnamed[] = {
	{ "unnamed-pair", "opening and closing a pty pair", "pair", "sane", LEVEL,
	  CALLS(open_and_close_pairs, 128) },
	{ "unnamed-raw-in", "raw input", "byte", "raw", 0.99,
	  BULK(stream_in, corpus_lines, unchanged) },
	{ "unnamed-echo", "one key, echoed", "key", "sane", 0.99,
	  CALLS(echo_keys, 1024) },
	{}
};

static const struct workload watched[] = {
	{ "watched-raw-in", "raw input", "byte", "raw",
	  BULK(stream_in, corpus_lines, unchanged) },
	{ "watched-opost", "output with OPOST and ONLCR", "byte", "sane",
	  BULK(stream_out, corpus_lines, with_crlf) },
	{ "watched-key", "one raw key and its reply", "key", "raw", ROUND_TRIPS },
	{}
};

const struct group groups[] = {
	{ "bulk", ATTACHED, bulk },
	{ "calls", ATTACHED, calls },
	{ "born", BORN, born },
	{ "pipes", BORN, pipes },
	{ "programs", BORN, programs },
	{ "unnamed", UNNAMED, unnamed },
	{ "watched", WATCHED, watched },
	{}
};
