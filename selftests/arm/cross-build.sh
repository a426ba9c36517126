#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# The module builds for ARM with no warning.
. selftests/cases.sh

module_builds_in_silence() {
	local output

	rm -rf "build/module/$N_RING_KERNEL-W-1"
	output=$(qemu/module "$N_RING_KERNEL" W=1 2>&1 >/dev/null)
	fails grep -v '^module: building' <<<"$output"
}

run_cases module_builds_in_silence
