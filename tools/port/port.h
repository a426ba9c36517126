/* SPDX-License-Identifier: GPL-2.0 */
/* An open terminal: finding it, its termios, and why it cannot be used. */
#ifndef RINGCTL_PORT_H
#define RINGCTL_PORT_H

/* The kernel's termios, since the C library's hides speeds such as 250000. */
#include <asm/termbits.h>
#include <fcntl.h>
#include <limits.h>
#include <stdbool.h>
#include <stdint.h>
#include <sys/ioctl.h>
#include <sys/types.h>
/* After the C library's numbers, among which musl has none for termios2. */
#include <asm/ioctls.h>

#include "text/report.h"

/* Where there is no termios2, termios itself holds the speeds. */
#ifndef TCGETS2
#define termios2	termios
#define TCGETS2		TCGETS
#define TCSETS2		TCSETS
#endif

/* The access mode that allows only ioctls. musl's O_ACCMODE has O_PATH in it too. */
#define IOCTLS_ONLY	(O_WRONLY | O_RDWR)

#define BY_ID_DIRECTORY	"/dev/serial/by-id/"

/**
 * struct port - an open terminal
 * @fd: its descriptor, closed on exec
 * @access: the access mode with which it was opened
 * @device: the device behind it, even if it was opened as /dev/tty
 * @path: its name, for messages and for opening it again
 */
struct port {
	int fd;
	int access;
	dev_t device;
	char path[PATH_MAX];
};

struct line_format {
	unsigned int baud;
	unsigned int bits_per_character;
};

bool is_pts_device(dev_t device);
bool is_by_id_name(const char *name);
const char *port_directory_of(const char *name);
enum status port_find(struct port *port, const char *name);
enum status port_open(struct port *port, const char *name);
enum status port_open_current(struct port *port);
void port_become_holder(struct port *port);
int port_reopen(struct port *port);
bool port_revive(struct port *port);
enum status port_fail_open(const struct port *port);
enum status port_fail(const struct port *port, const char *action);
bool port_is_virtual_console(const struct port *port);
enum status port_fail_query(const struct port *port, const char *action);
bool port_hung_up(const struct port *port);
int port_query(const struct port *port, unsigned long request, void *answer);
pid_t port_foreground(const struct port *port);
int port_drain(const struct port *port);
int port_input_waiting(const struct port *port);

enum status port_get_termios(const struct port *port, struct termios2 *termios);
enum status port_set_termios(const struct port *port, const struct termios2 *termios);
bool port_is_canonical(const struct port *port);
struct line_format line_format_of(unsigned int baud, unsigned int cflag);
enum status port_get_line_format(const struct port *port, struct line_format *line);
uint64_t line_time_us(const struct line_format *line, unsigned int characters);

#endif
