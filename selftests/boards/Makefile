# SPDX-License-Identifier: GPL-2.0
#
# Other directories' tests, on the ARM boards and on PREEMPT_RT.

PACKAGES := gcc-arm-linux-gnueabihf libc6-dev-armhf-cross gcc-aarch64-linux-gnu \
	    libc6-dev-arm64-cross qemu-system-arm device-tree-compiler
MACHINES := vexpress raspi3 rt

RUNS := sample
sample_TESTS := ../conformance/editing ../conformance/ioctls32 ../conformance/uart \
		'N_RING_BORN=1 ../conformance/reading' ../settings/uart
sample_KERNELS := $(MACHINES)

include ../rules.mk
