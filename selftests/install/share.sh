#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# Makes build/install/share, the guest's /mnt: the packages, the tests and a git repository.
set -euo pipefail

share=build/install/share
helpers=build/selftests/kselftest/kselftest

release_of() { /sbin/modinfo -F vermagic "$1" | cut -d' ' -f1; }

rm -rf $share
mkdir -p $share/$helpers
cp build/deb/*.deb $share
git clone -q --bare . $share/n_ring.git
cp -r --parents selftests/{cases.sh,install,ringctl/{support,tap}.py} $share
cp "$(qemu/kernel source)/tools/testing/selftests/kselftest/ktap_helpers.sh" $share/$helpers

released=$(selftests/install/released.sh 1.1.0)
install -D -t $share/1.1.0 "$released"/build/deb/*.deb
module=$("$released/qemu/module" 6.12)/n_ring.ko
install -D "$module" "$share/1.1.0/$(release_of "$module")/n_ring.ko"

# The newest kernel's headers need a newer Debian's compiler, so DKMS cannot build for it there.
if [ -d build/install/boot/newest ]; then
	module=$(qemu/module newest)/n_ring.ko
	install -D "$module" "$share/newest/$(release_of "$module")/updates/n_ring.ko"
fi
