# SPDX-License-Identifier: GPL-2.0

TIMED := interface ring_size vtime_unit frames frame_waits frame_limits frame_switching \
	 retype counters

PROGRAMS := $(TIMED) uart handover
PROGRAMS_32 := interface

RUNS := timed uart large_default
timed_TESTS := $(TIMED) interface32
timed_KERNELS := 6.1 6.12 newest
timed_LONG_KERNELS := rt vexpress raspi3
timed_GUEST := --icount --timeout 900
uart_TESTS := uart
uart_KERNELS := 6.12 newest
uart_LONG_KERNELS := 6.1 rt vexpress raspi3
large_default_TESTS := 'ring_size -t large_ring_needs_cap_sys_resource'
large_default_GUEST := --module-args 'ring_size=4194304'
large_default_KERNELS := 6.12

include ../rules.mk
