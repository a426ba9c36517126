/* SPDX-License-Identifier: GPL-2.0 */
/* The names of a guest's serial ports. The near one is wired to the far one. */
#ifndef UARTS_H
#define UARTS_H

#if defined(BOARD_vexpress)
#define NEAR_UART_NAME		"ttyAMA1"
#define FAR_UART_NAME		"ttyAMA2"
#define CONSOLE_UART_NAME	"ttyAMA0"
#elif defined(BOARD_raspi3)
#define NEAR_UART_NAME		"ttyAMA0"
#define FAR_UART_NAME		"ttyUSB0"
#define CONSOLE_UART_NAME	"ttyS1"
#else
#define NEAR_UART_NAME		"ttyS1"
#define FAR_UART_NAME		"ttyS2"
#define CONSOLE_UART_NAME	"ttyS3"
#endif

#endif
