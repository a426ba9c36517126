/* SPDX-License-Identifier: GPL-2.0 */
/* The guest around a test: its kernel's files, its users and the module. */
#ifndef SELFTESTS_SYSTEM_H
#define SELFTESTS_SYSTEM_H

#include <stdbool.h>

#define NOBODY	65534

/* Writes to a file of procfs, sysfs, debugfs or a cgroup. */
void file_write(const char *directory, const char *name, const char *text);
long file_number(const char *directory, const char *name);
/* Valid until the next call. */
const char *file_text(const char *directory, const char *name);
/* Each read gives one line that the kernel has logged since, and never blocks. */
int kernel_log_open(void);
/* Drops root for good. */
void become_nobody(void);

bool module_is_loaded(void);
/* Loads $N_RING_KO. */
void module_load(const char *parameters);
/* False if it is in use. */
bool module_unload(void);

/* The same module under another name, to stand for somebody else's. */
#define TWIN_NAME	"n_twin"
void module_load_twin(const char *parameters);
bool module_unload_twin(void);

#endif
