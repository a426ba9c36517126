#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# Makes build/install/: a disk with a fresh Debian 12, and what is to be
# installed on it. The disk has two kernels, and headers for the older only.
set -euo pipefail

PATH=$PATH:/usr/sbin
top=$PWD
mkdir -p build/install
cd build/install

make_base() {
	local packages=systemd-sysv,udev,dbus,login,procps,git,dkms,gcc,libc6-dev,pahole

	packages+=,linux-image-amd64,linux-headers-amd64,linux-image-6.12-amd64
	echo "install: making a Debian 12 system, once"
	rm -rf boot
	# shellcheck disable=SC2016 # mmdebstrap expands $1
	mmdebstrap --variant=apt --include="$packages" \
		--customize-hook='chroot "$1" apt-get install -dy --no-install-recommends \
			linux-headers-6.12-amd64' \
		--customize-hook='mkdir "$1/upgrade" && mv "$1"/var/cache/apt/archives/*6.12*.deb \
			"$1/upgrade" && rm -f "$1"/upgrade/linux-image*' \
		--customize-hook="upload $top/selftests/install/install-test@.service \
			/etc/systemd/system/install-test@.service" \
		--customize-hook='copy-out /boot .' bookworm partial.ext2
	truncate -s 4G partial.ext2
	resize2fs -f partial.ext2
	mv partial.ext2 base.ext2
}

[ -e base.ext2 ] || make_base
cp --sparse=always base.ext2 disk.ext2

rm -rf share
mkdir -p share/selftests/install share/build/selftests/kselftest/kselftest
cp ../deb/*.deb share
git clone -q --bare "$top" share/n_ring.git
cp "$top"/selftests/cases.sh share/selftests
cp "$top"/selftests/install/*.sh share/selftests/install
cp "$("$top/qemu/kernel" source)/tools/testing/selftests/kselftest/ktap_helpers.sh" \
	share/build/selftests/kselftest/kselftest
