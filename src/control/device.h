/* SPDX-License-Identifier: GPL-2.0 */
/* /dev/n_ring: its ioctls, and who may make them. */
#ifndef NRING_DEVICE_H
#define NRING_DEVICE_H

int nring_control_init(void);
void nring_control_exit(void);

#endif
