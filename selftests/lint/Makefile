# SPDX-License-Identifier: GPL-2.0

PACKAGES := flake8 git mypy shellcheck sparse unicode-data

RUNS := source build
source_TESTS := 'checks checkpatch shellcheck flake8 mypy version width_table'
source_KERNELS := none
source_ON_HOST := yes
build_TESTS := 'checks build'
build_KERNELS := 6.1 6.12 newest
build_ON_HOST := yes

include ../rules.mk
