/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Copies of a driver's tables of operations, with some of ours put in, for one
 * tty or port to point at. The tty core follows such a pointer with no lock, so
 * a copy lasts until unloading. This leans on nobody comparing those pointers.
 */
#ifndef NRING_TABLES_H
#define NRING_TABLES_H

#include <linux/types.h>

/* Equal tables share one copy. NULL without memory. */
const void *nring_table_keep(const void *table, size_t size);
void nring_tables_exit(void);

#endif
