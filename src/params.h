/* SPDX-License-Identifier: GPL-2.0 */
/* The module's parameters. */
#ifndef NRING_PARAMS_H
#define NRING_PARAMS_H

#include <linux/types.h>

/* Fixed once the module is loaded. */
extern int nring_ldisc;
extern unsigned int nring_default_size;
/* Written through sysfs. */
extern bool nring_privileged_only;

#endif
