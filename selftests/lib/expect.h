/* SPDX-License-Identifier: GPL-2.0 */
/* Checks on a port. Each settles first, and says what differed when it fails. */
#ifndef SELFTESTS_EXPECT_H
#define SELFTESTS_EXPECT_H

#include "port.h"

/* One read() of @size bytes returns @want. An empty @want is end of file. */
bool port_reads(struct port *port, size_t size, struct bytes want);
/* A read() would block. */
bool port_reads_nothing(struct port *port);
/* Exactly @want has reached the screen since it was last looked at. */
bool port_shows(struct port *port, struct bytes want);

/* For kselftest_harness.h, with string literals. */
#define TYPE(port, keys)		port_type(port, BYTES(keys))
#define PRINT(port, output)		port_print(port, BYTES(output))
#define EXPECT_READ(port, text)		EXPECT_TRUE(port_reads(port, 65536, BYTES(text)))
#define EXPECT_NO_INPUT(port)		EXPECT_TRUE(port_reads_nothing(port))
#define EXPECT_SCREEN(port, text)	EXPECT_TRUE(port_shows(port, BYTES(text)))

#endif
