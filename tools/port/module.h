/* SPDX-License-Identifier: GPL-2.0 */
/* Loading the module, and saying what to do when it is not loaded. */
#ifndef RINGCTL_MODULE_H
#define RINGCTL_MODULE_H

#include "text/report.h"

void module_load(void);
enum status module_fail_not_loaded(void);

#endif
