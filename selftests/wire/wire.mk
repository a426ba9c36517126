# SPDX-License-Identifier: GPL-2.0
#
# For a directory whose tests use the paced UART; include it after ../rules.mk.

CPPFLAGS += -I$(TOP)/selftests/wire

.PHONY: paced-uart
programs: paced-uart
paced-uart:
	@$(TOP)/selftests/wire/build-uart
