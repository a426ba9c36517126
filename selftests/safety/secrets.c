// SPDX-License-Identifier: GPL-2.0
/*
 * Input typed under ICANON without ECHO leaves no copy in memory, in use or free,
 * however the ring has moved. Needs /proc/kcore and the instruction clock.
 */
#include <elf.h>
#include <fcntl.h>

#include <kselftest_harness.h>

#include "expect.h"
#include "fatal.h"
#include "support.h"

/* A secret is a run of one byte, so that any piece of it can be recognised. */
#define PIECE		256
#define SECRET_LEN	30000
#define WINDOW		(256 * KIB)
#define SEGMENTS_MAX	64
#define TIMEOUT_S	600

/* One port for each way in which a secret can leave, and one where it stays. */
enum fate { READ, FLUSHED, KILLED, CLOSED, LIMIT_LOWERED, RESTED, WAITING, FATES };

static const char *const fate_names[] = {
	"read", "flushed", "killed", "closed", "limit lowered", "rested", "waiting",
};

static char window[WINDOW];

static unsigned char byte_of(enum fate fate)
{
	return 0xb1 + fate;
}

static void count_in_window(size_t len, size_t found[FATES])
{
	for (char *piece = window; piece + PIECE <= window + len; piece += PIECE) {
		unsigned int fate = (unsigned char)*piece - byte_of(0);

		if (fate < FATES && !memcmp(piece, piece + 1, PIECE - 1)) {
			found[fate] += PIECE;
			/* The window is in memory too. */
			explicit_bzero(piece, PIECE);
		}
	}
}

/* Adds up the bytes of each secret that are in the machine's RAM. */
static void search_memory(size_t found[FATES])
{
	int core = MUST(open("/proc/kcore", O_RDONLY));
	Elf64_Phdr segments[SEGMENTS_MAX], *ram;
	Elf64_Ehdr header;

	MUST(pread(core, &header, sizeof(header), 0));
	MUST(pread(core, segments, sizeof(segments), header.e_phoff));
	for (ram = segments; ram < segments + header.e_phnum; ram++) {
		if (ram->p_type != PT_LOAD || ram->p_paddr == (Elf64_Addr)-1)
			continue;
		for (size_t at = 0; at < ram->p_filesz; at += WINDOW) {
			size_t len = ram->p_filesz - at < WINDOW ? ram->p_filesz - at : WINDOW;

			count_in_window(MUST(pread(core, window, len, ram->p_offset + at)), found);
		}
	}
	close(core);
}

/* In short writes, as the tty core keeps the last one. */
static void type_secret(struct port *port, enum fate fate, size_t len)
{
	char keys[PIECE / 2];

	memset(keys, byte_of(fate), sizeof(keys));
	for (size_t at = 0; at < len; at += sizeof(keys))
		port_type(port, bytes_of(keys, sizeof(keys)));
}

static void read_line(struct port *port)
{
	TYPE(port, "\n");
	if (MUST(read(port->fd, window, WINDOW)) < PIECE)
		fatal("the secret was not delivered");
	explicit_bzero(window, WINDOW);
}

/* Leaves a short secret in a grown ring. */
static void replace_secret(struct port *port, enum fate fate)
{
	read_line(port);
	type_secret(port, fate, 4 * PIECE);
}

FIXTURE(secret) {};
FIXTURE_SETUP(secret) {}
FIXTURE_TEARDOWN(secret) {}

/* One search serves for all, as it takes seconds. */
TEST_F_TIMEOUT(secret, leaves_no_copy_as_the_ring_grows_and_shrinks, TIMEOUT_S)
{
	struct port ports[FATES];
	size_t found[FATES] = {};

	for (enum fate fate = 0; fate < FATES; fate++) {
		port_open(&ports[fate], PORT_PTY);
		port_stty(&ports[fate], "-echo");
		type_secret(&ports[fate], fate, SECRET_LEN);
		ASSERT_GT(port_counters(&ports[fate]).ring_allocated, SECRET_LEN);
	}
	replace_secret(&ports[LIMIT_LOWERED], LIMIT_LOWERED);
	port_resize_ring(&ports[LIMIT_LOWERED], N_RING_SIZE_MIN);
	replace_secret(&ports[RESTED], RESTED);
	MUST(tcflush(ports[FLUSHED].fd, TCIFLUSH));
	TYPE(&ports[KILLED], "\025");
	read_line(&ports[READ]);
	sleep(60);
	ASSERT_EQ(N_RING_SIZE_MIN, port_counters(&ports[RESTED]).ring_allocated);
	read_line(&ports[LIMIT_LOWERED]);
	read_line(&ports[RESTED]);
	port_close(&ports[CLOSED]);
	sleep(1);

	search_memory(found);
	for (enum fate fate = 0; fate < WAITING; fate++) {
		EXPECT_EQ(0, found[fate])
			TH_LOG("of the secret that was %s", fate_names[fate]);
	}
	/* The search works, and finds the one copy. */
	EXPECT_GE(found[WAITING], SECRET_LEN - PIECE);
	EXPECT_LE(found[WAITING], SECRET_LEN + PIECE);
}

TEST_HARNESS_MAIN
