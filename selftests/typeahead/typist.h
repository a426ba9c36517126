/* SPDX-License-Identifier: GPL-2.0 */
/* Typing more than 4 KiB at a pty. The bytes that come back last until the process ends. */
#ifndef TYPEAHEAD_TYPIST_H
#define TYPEAHEAD_TYPIST_H

#include <sys/types.h>

#include "port.h"

#define LINE		64
#define KIB		1024
#define EOT		"\004"

/* @len bytes of numbered lines, which are comments to a shell, Python and bc. */
struct bytes comment_lines(size_t len);
/* @text with @before and @after round it. */
struct bytes framed(const char *before, struct bytes text, const char *after);
size_t occurrences(struct bytes bytes, const char *text);

/* Writes @text in @piece-byte calls until the port, once settled, takes no more. */
size_t write_until_full(struct port *port, int fd, struct bytes text, size_t piece);
/* A child that has written @keys to the master and ended, or is asleep in that write. */
pid_t type_in_one_write(struct port *port, struct bytes keys);
/* Reads the slave up to an end of file, which must come. */
struct bytes read_to_eof(struct port *port);
/*
 * As a terminal does, types @keys while it reads the screen. Returns the screen once
 * it shows @last, or has stood still for long.
 */
struct bytes paste_until(struct port *port, struct bytes keys, const char *last);

#endif
