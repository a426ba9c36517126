# SPDX-License-Identifier: GPL-2.0

RUNS := verdicts
verdicts_TESTS := verdicts.sh
verdicts_KERNELS := 6.12
verdicts_ON_HOST := yes

include ../rules.mk
