# SPDX-License-Identifier: GPL-2.0

PROGRAMS := allocation pointers cgroup access stale floods
$(foreach name,$(PROGRAMS),$(eval $(name)_SOURCES := $(name).c support.c))

RUNS := faults limits floods
faults_TESTS := allocation pointers ../stress/aftermath
faults_KERNELS := debug
faults_GUEST := --module-args ring_size=4096
limits_TESTS := pointers cgroup access stale
floods_TESTS := floods
floods_KERNELS := 6.12
floods_GUEST := --icount --timeout 900

include ../rules.mk
