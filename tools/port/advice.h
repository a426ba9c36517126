/* SPDX-License-Identifier: GPL-2.0 */
/* Which rule a message should tell the user to make. */
#ifndef RINGCTL_ADVICE_H
#define RINGCTL_ADVICE_H

const char *advice_target(const char *path);

#endif
