# SPDX-License-Identifier: GPL-2.0

PROGRAMS := demo

include ../rules.mk
