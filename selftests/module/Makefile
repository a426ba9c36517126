# SPDX-License-Identifier: GPL-2.0

RUNS := loading
loading_TESTS := loading.sh
loading_KERNELS := 6.12
loading_LONG_KERNELS := 6.1 debug
loading_GUEST := --no-module

include ../rules.mk
