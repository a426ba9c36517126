# SPDX-License-Identifier: GPL-2.0
#
# Other directories' tests, on the ARM boards and on PREEMPT_RT.

PACKAGES := gcc-arm-linux-gnueabihf libc6-dev-armhf-cross gcc-aarch64-linux-gnu \
	    libc6-dev-arm64-cross qemu-system-arm device-tree-compiler
MACHINES := vexpress raspi3 rt

UART_CASES := break_is_marked brkint crtscts_drops_rts_before_the_ring_fills

PROGRAMS := printing

# conformance/ and settings/ declare their own long runs.
RUNS := sample born printing

sample_TESTS := ../conformance/signals \
		'N_RING_BORN=1 ../conformance/uart $(UART_CASES:%=-t %_uart)' \
		'../settings/uart -T sender_is_held_back_at_the_limit_of_frames'
sample_KERNELS := $(MACHINES)

born_TESTS := $(addprefix ../born/,choosing serial rules rules32 requests)
born_LONG_KERNELS := $(MACHINES)
born_GUEST := --timeout 900

printing_TESTS := printing
printing_LONG_KERNELS := vexpress
printing_GUEST := --icount

include ../rules.mk
