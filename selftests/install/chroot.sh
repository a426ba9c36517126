# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
#
# Sourced first by a script that works on a copy of the base system, in $root.
# The script starts again in namespaces of its own, with no network.

if [ -z "${N_RING_CHROOT-}" ]; then
	N_RING_CHROOT=$(mktemp -d)
	export N_RING_CHROOT
	as_root=()
	[ "$(id -u)" = 0 ] || as_root=(--map-auto --map-root-user)
	status=0
	unshare "${as_root[@]}" --mount --net --pid --kill-child "$0" "$@" || status=$?
	unshare "${as_root[@]}" rm -rf --one-file-system "$N_RING_CHROOT"
	exit $status
fi

root=$N_RING_CHROOT
PATH=$PATH:/usr/sbin

inside() {
	chroot "$root" env -i PATH=/usr/sbin:/usr/bin HOME=/root DEBIAN_FRONTEND=noninteractive "$@"
}

unpack_base() {
	local device

	tar -xf build/install/base.tar -C "$root" --numeric-owner --exclude='./dev/*'
	ln -s /proc/self/fd "$root/dev/fd"
	for device in null zero urandom; do
		touch "$root/dev/$device"
		mount --bind /dev/$device "$root/dev/$device"
	done
	mount -t proc proc "$root/proc"
	# DKMS would build only for the running kernel, which is the host's.
	echo autoinstall_all_kernels=yes >>"$root/etc/dkms/framework.conf"
}
