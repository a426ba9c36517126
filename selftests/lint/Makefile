# SPDX-License-Identifier: GPL-2.0

PACKAGES := flake8 git mypy shellcheck sparse unicode-data

RUNS := all
all_TESTS := checks
all_KERNELS := none
all_ON_HOST := yes

include ../rules.mk
