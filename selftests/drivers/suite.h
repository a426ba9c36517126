/* SPDX-License-Identifier: GPL-2.0 */
/* How a test of the drivers is declared. Each gets a fresh port with "sane" settings. */
#ifndef DRIVERS_SUITE_H
#define DRIVERS_SUITE_H

#include <fcntl.h>
#include <unistd.h>

#include <kselftest_harness.h>

#include "adapter.h"
#include "call.h"
#include "fatal.h"
#include "session.h"
#include "wait.h"

/* The debug kernel takes many seconds only to plug a device in. */
#define SECONDS_ALLOWED	300

#define BODY_ARGS \
	struct __test_metadata *_metadata, const struct adapter *adapter, struct port *port

/* Registers the test NAME_DRIVER, which runs NAME's body on that adapter. */
#define ON_DRIVER(name, driver, ...)					\
	static void name##_body(BODY_ARGS);				\
	TEST(name##_##driver)						\
	{								\
		const struct adapter adapter = { __VA_ARGS__ };		\
		struct port port;					\
									\
		adapter_open(&adapter, &port);				\
		name##_body(_metadata, &adapter, &port);		\
		adapter_close(&port);					\
	}								\
	static void __attribute__((constructor)) allow_##name##_##driver(void) \
	{								\
		_##name##_##driver##_object.timeout = SECONDS_ALLOWED;	\
	}

/* Each is followed by a body, which has `adapter` and `port`. */
#define PL2303_TEST(name) \
	ON_DRIVER(name, pl2303, "pl2303") static void name##_body(BODY_ARGS)
#define ACM_TEST(name) \
	ON_DRIVER(name, acm, "acm") static void name##_body(BODY_ARGS)
#define DRIVERS_TEST(name)			\
	ON_DRIVER(name, acm, "acm")		\
	ON_DRIVER(name, gadget, "acm", true)	\
	ON_DRIVER(name, ftdi, "ftdi")		\
	ON_DRIVER(name, hvc, "hvc")		\
	ON_DRIVER(name, pl2303, "pl2303")	\
	static void name##_body(BODY_ARGS)

#define SEND(fd, text)			write_all(fd, BYTES(text))
#define EXPECT_ARRIVES(fd, text)	EXPECT_TRUE(arrives(fd, BYTES(text)))

/* Waits for a signal, and returns how many came. */
static inline int signals_caught(int number)
{
	int count = 0;

	EVENTUALLY(count = signal_take(number));
	return count;
}

/* A line and its echo pass, with nothing before them. */
static inline void expect_working(struct __test_metadata *_metadata, struct port *port)
{
	SEND(port->far, "fresh\r");
	EXPECT_ARRIVES(port->fd, "fresh\n");
	EXPECT_ARRIVES(port->far, "fresh\r\n");
}

#endif
