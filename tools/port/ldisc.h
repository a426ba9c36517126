/* SPDX-License-Identifier: GPL-2.0 */
/* Line disciplines: which number is ours, and moving a port between them. */
#ifndef RINGCTL_LDISC_H
#define RINGCTL_LDISC_H

#include "port/port.h"

struct ldisc {
	char name[32];
	int number;
};

int ldisc_number(void);
struct ldisc ldisc_numbered(int number);
void ldisc_print_json_members(int number);
int ldisc_of(const struct port *port);
bool ldisc_is_attached(const struct port *port);
enum status ldisc_require_attached(const struct port *port);
enum status ldisc_require_attachable(const struct port *port);
enum status ldisc_attach(const struct port *port);
enum status ldisc_attach_by_number(const struct port *port);
enum status ldisc_detach(const struct port *port);
void ldisc_report_loss(const struct port *port, int unread);

#endif
