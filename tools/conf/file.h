/* SPDX-License-Identifier: GPL-2.0 */
/* A small text file, read whole, whatever editor saved it. */
#ifndef RINGCTL_CONF_FILE_H
#define RINGCTL_CONF_FILE_H

#include "text/report.h"

enum status text_file_read(const char *path, char **text);

#endif
