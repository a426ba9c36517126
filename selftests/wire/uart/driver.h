/* SPDX-License-Identifier: GPL-2.0 */
/* The driver of ttyW0 and ttyW1, on the serial core. */
#ifndef PACED_UART_DRIVER_H
#define PACED_UART_DRIVER_H

#include <linux/serial_core.h>

#include "chip.h"

extern struct uart_port paced_ports[CHIPS];

int paced_driver_init(void);
void paced_driver_exit(void);

/* Around each access to the hardware. */
unsigned long paced_enter(void);
void paced_leave(unsigned long flags);

#endif
