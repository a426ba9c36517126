#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# Makes build/install/base.tar, once: a fresh Debian 12 with two kernels. The
# newer one's headers wait in /upgrade.
set -euo pipefail

[ ! -e build/install/base.tar ] || exit 0
older=$(qemu/kernel packages 6.1)
newer=$(qemu/kernel packages 6.12)
mkdir -p build/install
cd build/install

packages=systemd-sysv,udev,dbus,login,procps,git,dkms,gcc,libc6-dev,pahole,kbd
packages+=,openssh-server,openssh-client,tmux,python3-pexpect,auditd,tiny-initramfs
packages+=,$(paste -sd, <<<"$older"),$(grep image <<<"$newer")

echo "install: making a Debian 12 system, once"
# Drivers that QEMU lacks would cost the guest minutes in depmod.
# shellcheck disable=SC2016 # mmdebstrap expands $1
mmdebstrap --variant=apt --include="$packages" \
	--dpkgopt='path-exclude=/lib/modules/*/kernel/sound/*' \
	--dpkgopt='path-exclude=/lib/modules/*/kernel/drivers/'{gpu,iio,infiniband,media,net,scsi}'/*' \
	--customize-hook='chroot "$1" apt-get install -dy --no-install-recommends \
		'"$(grep headers <<<"$newer")" \
	--customize-hook='mkdir "$1/upgrade" && mv "$1"/var/cache/apt/archives/*6.12*.deb \
		"$1/upgrade" && rm -f "$1"/upgrade/linux-image*' \
	bookworm partial.tar
mv partial.tar base.tar
