/* SPDX-License-Identifier: GPL-2.0 */
/* JSON values, printed on standard output. */
#ifndef RINGCTL_JSON_H
#define RINGCTL_JSON_H

#include <stdbool.h>

void json_print_string(const char *text);

static inline const char *json_bool(bool value)
{
	return value ? "true" : "false";
}

#endif
