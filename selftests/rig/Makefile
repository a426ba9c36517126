# SPDX-License-Identifier: GPL-2.0

RUNS := verdicts boards
verdicts_TESTS := verdicts.sh
verdicts_KERNELS := 6.12
verdicts_ON_HOST := yes

boards_TESTS := 'verdicts.sh --guest-only'
boards_LONG_KERNELS := vexpress raspi3
boards_ON_HOST := yes

include ../rules.mk
