// SPDX-License-Identifier: GPL-2.0
/* The module that holds the suites. */
#include <linux/module.h>

MODULE_DESCRIPTION("KUnit suites for the n_ring line discipline");
MODULE_LICENSE("GPL");
