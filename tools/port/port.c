// SPDX-License-Identifier: GPL-2.0
/* Finds and opens terminals, reads and sets their termios, and explains their errors. */
#include <errno.h>
#include <fcntl.h>
#include <fnmatch.h>
#include <grp.h>
#include <linux/major.h>
#include <linux/vt.h>
#include <poll.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>
#include <unistd.h>

#include "port/port.h"
#include "port/sysfs.h"

/* Never wait for carrier, and never become anyone's controlling terminal. */
#define OPEN_FLAGS (O_NONBLOCK | O_NOCTTY | O_CLOEXEC)

static enum status fail_not_terminal(const struct port *port)
{
	return fail(STATUS_BAD_DEVICE,
		    "%s is not a terminal; name a serial port or a pty, such as /dev/ttyS1",
		    port->path);
}

static enum status fail_no_access(const struct port *port)
{
	struct group *group = NULL;
	struct stat node;

	if (!stat(port->path, &node) && node.st_gid && (node.st_mode & 0040))
		group = getgrgid(node.st_gid);
	return fail(STATUS_NO_PERMISSION, "no permission to open %s; run as root%s%s%s", port->path,
		    group ? ", or join the group " : "", group ? group->gr_name : "",
		    group ? " and log in again" : "");
}

/* Explains errno after a failure to open the port. */
enum status port_fail_open(const struct port *port)
{
	switch (errno) {
	case EACCES:
	case EPERM:
		return fail_no_access(port);
	case EBUSY:
		return fail(STATUS_BUSY,
			    "another program has %s for its exclusive use; stop it, or run as root",
			    port->path);
	case ENOENT:
	case ENOTDIR:
		return fail(STATUS_BAD_DEVICE,
			    "%s does not exist; check the name, and that the device is plugged in",
			    port->path);
	case EIO:
	case ENODEV:
	case ENXIO:
		return fail(STATUS_BAD_DEVICE,
			    "%s has no working device behind it; check the name, and that it is plugged in",
			    port->path);
	default:
		return fail(STATUS_FAILED, "cannot open %s: %m", port->path);
	}
}

/* Explains errno after any other call on the port. */
enum status port_fail(const struct port *port, const char *action)
{
	int error = errno;

	if (port_hung_up(port))
		return fail(STATUS_BAD_DEVICE, "%s was hung up or unplugged", port->path);
	return fail(STATUS_FAILED, "%s: cannot %s: %s", port->path, action, strerror(error));
}

/* Explains errno after port_query(). */
enum status port_fail_query(const struct port *port, const char *action)
{
	if (errno == ENOTTY && !port_hung_up(port))
		return fail(STATUS_NOT_ATTACHED, "%s is not attached to n_ring any more", port->path);
	return port_fail(port, action);
}

/* Merely opening some devices does harm: it starts a watchdog, or rewinds a tape. */
static bool may_be_terminal(const struct stat *node)
{
	char subsystem[PATH_MAX] = "";

	if (!S_ISCHR(node->st_mode))
		return false;

	/* A pty has no entry here. */
	if (readlink(sysfs_attribute(node->st_rdev, "subsystem").path, subsystem,
		     sizeof(subsystem) - 1) < 0)
		return true;
	return !strcmp(last_part(subsystem), "tty");
}

static enum status identify(struct port *port)
{
	struct termios2 termios;
	unsigned int device;

	/* A serial port with no hardware opens, and then answers EIO. */
	if (ioctl(port->fd, TCGETS2, &termios) && errno == EIO)
		return port_fail_open(port);
	/* Not isatty(): some disciplines answer no termios call. */
	if (ioctl(port->fd, TIOCGDEV, &device))
		return fail_not_terminal(port);

	port->device = device;
	return STATUS_OK;
}

bool is_pts_device(dev_t device)
{
	return major(device) >= UNIX98_PTY_SLAVE_MAJOR &&
	       major(device) < UNIX98_PTY_SLAVE_MAJOR + UNIX98_PTY_MAJOR_COUNT;
}

/* As udev names an adapter: usb-FTDI_FT232R_USB_UART_A5002-if00-port0. */
bool is_by_id_name(const char *name)
{
	return !fnmatch("usb-*-if[0-9a-f][0-9a-f]*", name, FNM_PATHNAME);
}

/* For a device that is named without its directory. */
const char *port_directory_of(const char *name)
{
	if (is_by_id_name(name))
		return BY_ID_DIRECTORY;
	return starts_with(name, "by-id/") || starts_with(name, "by-path/") ? "/dev/serial/" : "/dev/";
}

/* Fills in the path and the device, and opens nothing. Takes "ttyS1" and "pts/3" too. */
enum status port_find(struct port *port, const char *name)
{
	bool in_dev = name[0] != '/' && name[0] != '.' && access(name, F_OK);
	struct stat node;

	snprintf(port->path, sizeof(port->path), "%s%s", in_dev ? port_directory_of(name) : "",
		 name);
	/* The class "console" is a device too. */
	if (in_dev && (!strcmp(name, "pty") || !strcmp(name, "serial") || !strcmp(name, "all")))
		return fail(STATUS_BAD_DEVICE,
			    "'%s' is a class, and this takes one terminal, such as ttyS1 or pts/3; ringctl list shows the rules and the terminals",
			    name);
	if (stat(port->path, &node))
		return port_fail_open(port);
	if (!may_be_terminal(&node))
		return fail_not_terminal(port);

	port->fd = -1;
	port->access = O_RDONLY;
	port->device = node.st_rdev;
	return STATUS_OK;
}

enum status port_open(struct port *port, const char *name)
{
	enum status status = port_find(port, name);

	if (status)
		return status;
	port->fd = open(port->path, port->access | OPEN_FLAGS);
	if (port->fd < 0)
		return port_fail_open(port);
	return identify(port);
}

/* Standard input comes first: after su(1) the terminal may not open by name. */
enum status port_open_current(struct port *port)
{
	port->access = O_RDONLY;
	if (isatty(STDIN_FILENO))
		port->fd = fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 0);
	else
		port->fd = open("/dev/tty", port->access | OPEN_FLAGS);
	if (port->fd < 0)
		return fail(STATUS_BAD_DEVICE,
			    "standard input is not a terminal and there is no controlling one; run this from a terminal, or under script(1)");

	if (ttyname_r(port->fd, port->path, sizeof(port->path)))
		snprintf(port->path, sizeof(port->path), "/dev/tty");
	return identify(port);
}

/*
 * Replaces a descriptor that a hangup has killed; -1 and errno if it cannot.
 * The dead one is closed last, so that the name cannot pass to another device.
 */
int port_reopen(struct port *port)
{
	int fd = open(port->path, port->access | OPEN_FLAGS);

	if (fd < 0)
		return -1;
	close(port->fd);
	port->fd = fd;
	return 0;
}

/*
 * Access mode 3 allows only ioctls, so n_ring knows that nobody reads through it
 * and sends no echo for its sake. It takes permission to write; without that
 * the port stays open for reading.
 */
void port_become_holder(struct port *port)
{
	port->access = IOCTLS_ONLY;
	if (port_reopen(port))
		port->access = O_RDONLY;
}

/* Whether the port can be used, after opening it again if it was hung up. */
bool port_revive(struct port *port)
{
	return !port_hung_up(port) || !port_reopen(port);
}

bool port_is_virtual_console(const struct port *port)
{
	return major(port->device) == TTY_MAJOR && minor(port->device) <= MAX_NR_CONSOLES;
}

bool port_hung_up(const struct port *port)
{
	struct pollfd watch = { .fd = port->fd };

	return poll(&watch, 1, 0) > 0 && (watch.revents & POLLHUP);
}

/*
 * An ioctl that asks n_ring something; -1 and errno on failure. One that a hangup
 * overtakes can be answered by the new instance that the next open() has made.
 * The descriptor is dead by then, which tells such an answer from ours.
 */
int port_query(const struct port *port, unsigned long request, void *answer)
{
	if (ioctl(port->fd, request, answer))
		return -1;
	if (!port_hung_up(port))
		return 0;
	errno = EIO;
	return -1;
}

/* The foreground process group, or -1 unless this is our controlling terminal. */
pid_t port_foreground(const struct port *port)
{
	return tcgetpgrp(port->fd);
}

/* tcdrain(), which <termios.h> would declare. */
int port_drain(const struct port *port)
{
	return ioctl(port->fd, TCSBRK, 1);
}

int port_input_waiting(const struct port *port)
{
	int bytes;

	return ioctl(port->fd, FIONREAD, &bytes) ? 0 : bytes;
}

enum status port_get_termios(const struct port *port, struct termios2 *termios)
{
	if (ioctl(port->fd, TCGETS2, termios))
		return port_fail(port, "read termios");
	return STATUS_OK;
}

enum status port_set_termios(const struct port *port, const struct termios2 *termios)
{
	if (ioctl(port->fd, TCSETS2, termios))
		return port_fail(port, "set termios");
	return STATUS_OK;
}

bool port_is_canonical(const struct port *port)
{
	struct termios2 termios;

	return !ioctl(port->fd, TCGETS2, &termios) && (termios.c_lflag & ICANON);
}

struct line_format line_format_of(unsigned int baud, unsigned int cflag)
{
	unsigned int data_bits = 5 + (cflag & CSIZE) / CS6, stop_bits = cflag & CSTOPB ? 2 : 1;

	return (struct line_format){ baud, 1 + data_bits + !!(cflag & PARENB) + stop_bits };
}

enum status port_get_line_format(const struct port *port, struct line_format *line)
{
	struct termios2 termios;
	enum status status;

	status = port_get_termios(port, &termios);
	if (status)
		return status;

	*line = line_format_of(termios.c_ispeed, termios.c_cflag);
	return STATUS_OK;
}

/* How long the characters take on the wire, rounded up. The speed is not 0. */
uint64_t line_time_us(const struct line_format *line, unsigned int characters)
{
	uint64_t bits = (uint64_t)characters * line->bits_per_character;

	return (bits * 1000000 + line->baud - 1) / line->baud;
}
