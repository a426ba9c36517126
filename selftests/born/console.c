// SPDX-License-Identifier: GPL-2.0
/* Virtual consoles. The same cases run on n_tty, to show that they ask for what it does. */
#include <sched.h>
#include <sys/wait.h>

#include <linux/tiocl.h>
#include <linux/vt.h>

#include <kselftest_harness.h>

#include "born.h"
#include "keyboard.h"

#define FRONT		2
#define BEHIND		3
#define COLUMNS		80
#define CLEAR		"\033[H\033[2J"
/* Each is three bytes, so that one screen of them is more than the ring holds. */
#define BOXES		"─│┌┐└┘├"
#define BOX_SIZE	3
#define SELECTED	(24 * COLUMNS)
/* Whole rounds of BOXES. With a screenful they are more than the ring and the backlog hold. */
#define PASTED_AHEAD	(130 * 7)

FIXTURE(console) {
	struct port port;
	int keyboard;
};

FIXTURE_VARIANT(console) {
	int ldisc;
};

FIXTURE_VARIANT_ADD(console, n_tty) { N_TTY };
FIXTURE_VARIANT_ADD(console, born) { LDISC_BORN };

/* It has no far end, and settles as a pty does. */
static void open_console(struct port *port, int number)
{
	*port = (struct port){ .kind = PORT_PTY, .far = -1 };
	snprintf(port->path, sizeof(port->path), "/dev/tty%d", number);
	port->fd = port_reopen(port, O_NONBLOCK);
	port_stty(port, "sane");
	PRINT(port, CLEAR);
}

static bool comes_to_the_front(int fd, int number)
{
	struct vt_stat state;

	return EVENTUALLY(!ioctl(fd, VT_GETSTATE, &state) && state.v_active == number);
}

/* The screen's first row is @text, and then blank. */
static bool shows(int number, const char *text)
{
	char name[16], row[COLUMNS + 1];

	snprintf(name, sizeof(name), "vcs%d", number);
	snprintf(row, sizeof(row), "%-*s", COLUMNS, text);
	return bytes_match("screen", bytes_of(file_text("/dev", name), COLUMNS),
			   bytes_of(row, COLUMNS));
}

FIXTURE_SETUP(console)
{
	if (variant->ldisc == LDISC_BORN)
		SET_RULES(CLASS_RULE(CONSOLE, .settings.ring_size = N_TTY_RING_SIZE));
	self->keyboard = keyboard_open();
	open_console(PORT, FRONT);
	ASSERT_EQ(variant->ldisc, get_ldisc(PORT->fd));
	MUST(ioctl(PORT->fd, VT_ACTIVATE, FRONT));
	ASSERT_TRUE(comes_to_the_front(PORT->fd, FRONT));
}

FIXTURE_TEARDOWN_PARENT(console)
{
	rules_clear();
}

TEST_F(console, typing_and_editing)
{
	keyboard_type(self->keyboard, "junk\025hello wrong\027worlx\177d\t\177");
	EXPECT_TRUE(shows(FRONT, "hello world"));
	EXPECT_NO_INPUT(PORT);
	keyboard_type(self->keyboard, "\n\004");
	EXPECT_READ(PORT, "hello world\n");
	EXPECT_READ(PORT, "");
}

TEST_F(console, signal_keys)
{
	session_enter(PORT);
	keyboard_type(self->keyboard, "lost\003\032");
	keyboard_press(self->keyboard, KEY_LEFTCTRL, KEY_BACKSLASH);
	keyboard_type(self->keyboard, "kept\n");
	EXPECT_EQ(1, signal_take(SIGINT));
	EXPECT_EQ(1, signal_take(SIGTSTP));
	EXPECT_EQ(1, signal_take(SIGQUIT));
	EXPECT_READ(PORT, "kept\n");
	EXPECT_TRUE(shows(FRONT, "lost^C^Z^\\kept"));
}

/* Scroll Lock stops the terminal itself, from the keyboard's interrupt. */
TEST_F(console, stopping_output)
{
	struct call *writer;

	keyboard_type(self->keyboard, "\023");
	writer = call_write(PORT, BYTES("one "));
	EXPECT_TRUE(call_is_blocked(writer));
	keyboard_type(self->keyboard, "\021");
	EXPECT_EQ(4, call_result(writer));

	keyboard_press(self->keyboard, 0, KEY_SCROLLLOCK);
	writer = call_write(PORT, BYTES("two"));
	EXPECT_TRUE(call_is_blocked(writer));
	EXPECT_TRUE(shows(FRONT, "one"));
	keyboard_press(self->keyboard, 0, KEY_SCROLLLOCK);
	EXPECT_EQ(3, call_result(writer));
	EXPECT_TRUE(shows(FRONT, "one two"));
}

TEST_F(console, answers_a_query)
{
	port_stty(PORT, "raw");
	PRINT(PORT, "abc\033[6n");
	EXPECT_READ(PORT, "\033[1;4R");
}

TEST_F(console, switching_keeps_each_line_apart)
{
	struct port behind;

	open_console(&behind, BEHIND);
	keyboard_type(self->keyboard, "fro");
	keyboard_press(self->keyboard, KEY_LEFTALT, KEY_F3);
	ASSERT_TRUE(comes_to_the_front(PORT->fd, BEHIND));
	keyboard_type(self->keyboard, "behind\n");
	keyboard_press(self->keyboard, KEY_LEFTALT, KEY_F2);
	ASSERT_TRUE(comes_to_the_front(PORT->fd, FRONT));
	keyboard_type(self->keyboard, "nt\n");
	EXPECT_READ(PORT, "front\n");
	EXPECT_READ(&behind, "behind\n");
	EXPECT_TRUE(shows(BEHIND, "behind"));
}

/* As between a logout and the next getty. */
TEST_F(console, works_after_a_hangup)
{
	keyboard_type(self->keyboard, "old");
	hang_up_and_reopen(PORT);
	EXPECT_EQ(variant->ldisc, get_ldisc(PORT->fd));
	keyboard_type(self->keyboard, "new\n");
	EXPECT_READ(PORT, "new\n");
}

/* How a background job ends, or stops, that reads and writes one byte through @path. */
static int background_job_on(const char *path)
{
	pid_t job = fork_tied();
	int fd;

	if (job)
		return child_wait(job);
	MUST(setpgid(0, 0));
	fd = MUST(open(path, OPEN_FLAGS));
	_exit(read(fd, &(char){ 0 }, 1) != 1 || write(fd, "x", 1) != 1);
}

TEST_F(console, job_control_spares_dev_tty0)
{
	session_enter(PORT);
	port_stty(PORT, "tostop");
	keyboard_type(self->keyboard, "ab\n");
	EXPECT_EQ(W_STOPCODE(SIGTTIN), background_job_on(PORT->path));
	EXPECT_EQ(0, background_job_on("/dev/tty0"));
	EXPECT_READ(PORT, "b\n");
}

/* Selects the first @cells of the screen, as gpm would. */
static void select_cells(struct port *port, unsigned int cells)
{
	struct tiocl_selection selection = {
		1, 1, (cells - 1) % COLUMNS + 1, (cells - 1) / COLUMNS + 1, TIOCL_SELCHAR,
	};
	char request[1 + sizeof(selection)] = { TIOCL_SETSEL };

	memcpy(request + 1, &selection, sizeof(selection));
	MUST(ioctl(port->fd, TIOCLINUX, request));
}

static void select_text(struct port *port, struct bytes text, unsigned int cells)
{
	port_print(port, text);
	select_cells(port, cells);
}

static struct bytes boxes(unsigned int cells)
{
	static char text[(PASTED_AHEAD + SELECTED) * BOX_SIZE];

	for (size_t i = 0; i < sizeof(text); i++)
		text[i] = BOXES[i % strlen(BOXES)];
	return bytes_of(text, cells * BOX_SIZE);
}

static pid_t start_paste(struct port *port)
{
	pid_t paster = fork_tied();

	if (!paster)
		_exit(!!ioctl(port->fd, TIOCLINUX, &(char){ TIOCL_PASTESEL }));
	return paster;
}

TEST_F(console, pasting)
{
	select_text(PORT, BYTES("word"), 4);
	ASSERT_EQ(0, child_wait(start_paste(PORT)));
	keyboard_type(self->keyboard, "\177k\n");
	EXPECT_READ(PORT, "work\n");
	EXPECT_TRUE(shows(FRONT, "wordwork"));
}

TEST_F(console, pasting_a_signal_key)
{
	session_enter(PORT);
	port_stty(PORT, "intr !");
	select_text(PORT, BYTES("lost!kept"), 9);
	ASSERT_EQ(0, child_wait(start_paste(PORT)));
	keyboard_type(self->keyboard, "\n");
	EXPECT_EQ(1, signal_take(SIGINT));
	EXPECT_READ(PORT, "kept\n");
}

/* The paster sleeps only while the terminal is throttled, and otherwise spins. */
static pid_t paste_too_much(struct __test_metadata *_metadata, struct port *port)
{
	pid_t paster;

	select_text(port, boxes(SELECTED), PASTED_AHEAD);
	port_stty(port, "raw -echo");
	ASSERT_EQ(0, child_wait(start_paste(port)));
	select_cells(port, SELECTED);
	paster = start_paste(port);
	ASSERT_TRUE(wait_until_asleep(paster));
	return paster;
}

static struct bytes paste_and_read(struct __test_metadata *_metadata, struct port *port)
{
	struct bytes text = boxes(PASTED_AHEAD + SELECTED);
	pid_t paster = paste_too_much(_metadata, port);
	struct call *reader;

	for (size_t at = 0, len; at < text.len; at += len) {
		reader = call_read(port, 1000);
		len = call_result(reader);
		ASSERT_TRUE(bytes_match("paste", bytes_of(reader->data, len),
					bytes_of(text.data + at, len)));
	}
	EXPECT_EQ(0, child_wait(paster));
	return text;
}

/* What does not fit is offered again, and a watcher is shown it once. It sees nothing on n_tty. */
TEST_F(console, pasting_more_than_the_ring_holds)
{
	int watcher = watcher_open("tty2", NULL);
	struct bytes text = paste_and_read(_metadata, PORT);

	EXPECT_TRUE(bytes_match("watched", watcher_bytes(watcher, N_RING_EVENT_RX),
				variant->ldisc == N_TTY ? BYTES("") : text));
}

/* It has its race only on a kernel that preempts, such as the debug one. */
TEST_F(console, a_pasted_password_is_kept_from_a_watcher)
{
	int watcher = watcher_open("tty2", NULL);
	pid_t prompt;

	select_text(PORT, BYTES("hunter2!"), 8);
	port_stty(PORT, "eol !");
	prompt = start_hasty_prompt(PORT);
	EXPECT_EQ(0, child_wait(start_paste(PORT)));
	EXPECT_EQ(0, child_wait(prompt));
	EXPECT_TRUE(bytes_match("watched", watcher_bytes(watcher, N_RING_EVENT_RX), BYTES("")));
}

TEST_F(console, pasting_a_line_longer_than_the_ring)
{
	struct bytes text = boxes(SELECTED);

	select_text(PORT, text, SELECTED);
	ASSERT_EQ(0, child_wait(start_paste(PORT)));
	keyboard_type(self->keyboard, "\n");
	((char *)text.data)[N_TTY_RING_SIZE - 1] = '\n';
	EXPECT_TRUE(port_reads(PORT, text.len, bytes_of(text.data, N_TTY_RING_SIZE)));
}

TEST_F(console, typing_after_an_abandoned_paste)
{
	pid_t paster = paste_too_much(_metadata, PORT);

	kill(paster, SIGKILL);
	EXPECT_EQ(SIGKILL, child_wait(paster));
	MUST(tcflush(PORT->fd, TCIFLUSH));
	keyboard_type(self->keyboard, "a");
	EXPECT_READ(PORT, "a");
}

/*
 * A paste sleeps with the flip lock until there is room. On one CPU, these priorities
 * have it take that lock just as the flush begins to wait for the flip worker.
 */
TEST_F(console, a_flush_does_not_wait_for_a_paste)
{
	struct termios termios;
	pid_t paster;

	port_stty(PORT, "raw");
	MUST(tcgetattr(PORT->fd, &termios));
	select_text(PORT, BYTES("word"), 4);
	/* More answers than the discipline holds, so that some wait in the flip buffers. */
	for (int i = 0; i < N_TTY_RING_SIZE / 2; i++)
		write_all(PORT->fd, BYTES("\033[6n"));
	port_settle(PORT);

	MUST(sched_setscheduler(0, SCHED_FIFO, &(struct sched_param){ 2 }));
	paster = start_paste(PORT);
	MUST(sched_setparam(paster, &(struct sched_param){ 1 }));
	EXPECT_EQ(0, tcsetattr(PORT->fd, TCSAFLUSH, &termios));
	kill(paster, SIGKILL);
	child_wait(paster);
	/* n_tty has kept its backlog, and a console's outlasts a close. */
	MUST(tcflush(PORT->fd, TCIFLUSH));
}

TEST_HARNESS_MAIN
