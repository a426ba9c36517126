# SPDX-License-Identifier: GPL-2.0

PACKAGES := clang gcc-aarch64-linux-gnu gcc-arm-linux-gnueabihf libc6-dev-arm64-cross \
	libc6-dev-armhf-cross musl-tools

RUNS := builds
builds_TESTS := builds.sh
builds_ON_HOST := yes
builds_KERNELS := none

include ../rules.mk
