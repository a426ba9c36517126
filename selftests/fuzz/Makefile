# SPDX-License-Identifier: GPL-2.0

PACKAGES := clang libclang-rt-dev llvm

RUNS := quick
quick_TESTS := run-quick
quick_KERNELS := none
quick_ON_HOST := yes

include ../rules.mk
