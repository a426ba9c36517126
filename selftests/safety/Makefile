# SPDX-License-Identifier: GPL-2.0

PROGRAMS := allocation pointers cgroup access stale floods idle secrets
$(foreach name,$(PROGRAMS),$(eval $(name)_SOURCES := $(name).c support.c starved.c))

RUNS := faults limits floods idle
faults_TESTS := allocation pointers ../stress/aftermath
faults_KERNELS := debug
faults_GUEST := --timeout 900
limits_TESTS := pointers cgroup access stale
limits_KERNELS := 6.12
limits_LONG_KERNELS := 6.1 newest
floods_TESTS := floods
floods_KERNELS := 6.12
floods_GUEST := --icount --timeout 900
idle_TESTS := idle secrets
idle_KERNELS := 6.12
idle_GUEST := --icount

include ../rules.mk
