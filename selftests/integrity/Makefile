# SPDX-License-Identifier: GPL-2.0

PROGRAMS := transfer dropped
transfer_SOURCES := transfer.c stream.c
dropped_SOURCES := dropped.c stream.c

RUNS := transfer dropped
transfer_TESTS := transfer
transfer_GUEST := --cpus 2
dropped_TESTS := dropped

include ../rules.mk
