# SPDX-License-Identifier: GPL-2.0

PROGRAMS := demo
WITHOUT_HARNESS := yes

include ../rules.mk
