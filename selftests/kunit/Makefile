# SPDX-License-Identifier: GPL-2.0

RUNS := $(if $(wildcard ../../kunit/Kbuild),suites)
suites_TESTS := load-suites
suites_KERNELS := debug
suites_GUEST := --make-args N_RING_KUNIT=1 --timeout 600

include ../rules.mk
