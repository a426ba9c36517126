#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# The module and ringctl build for ARM with no warning.
. selftests/cases.sh
. selftests/arm/toolchain.sh

module_builds_in_silence() {
	local output

	rm -rf "build/module/$N_RING_KERNEL-W-1"
	output=$(qemu/module "$N_RING_KERNEL" W=1 2>&1 >/dev/null)
	fails grep -v '^module: building' <<<"$output"
}

ringctl_builds_in_silence() {
	make -B -C tools O="$PWD/build/$ARCH" CC="${CROSS_COMPILE}gcc" CFLAGS='-O2 -Werror'
}

run_cases module_builds_in_silence ringctl_builds_in_silence
