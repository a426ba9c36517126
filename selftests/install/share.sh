#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# Makes build/install/share, the guest's /mnt: the packages, the tests and a git repository.
set -euo pipefail

share=build/install/share
helpers=build/selftests/kselftest/kselftest

rm -rf $share
mkdir -p $share/$helpers
cp build/deb/*.deb $share
git clone -q --bare . $share/n_ring.git
cp -r --parents selftests/{cases.sh,install,ringctl/{support,tap}.py} $share
cp "$(qemu/kernel source)/tools/testing/selftests/kselftest/ktap_helpers.sh" $share/$helpers

# The newest kernel's headers need a newer Debian's compiler, so DKMS cannot build for it there.
if [ -d build/install/boot/newest ]; then
	module=$(qemu/module newest)/n_ring.ko
	release=$(/sbin/modinfo -F vermagic "$module" | cut -d' ' -f1)
	install -D "$module" "$share/newest/$release/updates/n_ring.ko"
fi
