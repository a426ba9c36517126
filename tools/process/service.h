/* SPDX-License-Identifier: GPL-2.0 */
/* Telling whoever started us that the port is ready. */
#ifndef RINGCTL_SERVICE_H
#define RINGCTL_SERVICE_H

#include <stdbool.h>

#include "text/report.h"

bool service_notify_ready(void);
enum status service_enter_background(void);

#endif
