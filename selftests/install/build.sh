#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# DKMS compiles the module on a fresh Debian. That is done in a chroot, since an
# emulated guest would take an hour; the guest's DKMS is handed the results.
. selftests/install/chroot.sh
. selftests/cases.sh

share=build/install/share
version=$(cat VERSION)
old_release=5.10.0-9-amd64

# keep_module KERNEL
keep_module() {
	local release

	release=$(basename "$root/lib/modules/$1".*)
	inside dkms status | grep "^n-ring/$version, $release.*installed"
	mkdir -p "$share/built/$release"
	xz -dcf "$root/lib/modules/$release"/updates/dkms/n_ring.ko* >"$share/built/$release/n_ring.ko"
}

# Any build against these headers fails, as one against the real ones would.
leave_an_old_kernel() {
	mkdir -p "$root/lib/modules/$old_release/build/include"
	touch "$root/boot/"{vmlinuz,config}"-$old_release"
}

packages_install_beside_an_old_kernel() {
	leave_an_old_kernel
	inside sh -c 'apt-get install -y /mnt/*.deb' 2>&1 | tee "$root/tmp/output"
	grep -A3 "^Building initial module for $old_release" "$root/tmp/output" | grep ^Skipped
	keep_module 6.1
}

a_new_kernel_gets_the_module() {
	inside sh -c 'dpkg -i /upgrade/*.deb'
	keep_module 6.12
}

a_clone_builds_with_dkms() {
	inside apt-get purge -y n-ring-dkms n-ring-tools
	inside git config --global safe.directory '*'
	inside git clone file:///mnt/n_ring.git /tmp/clone
	inside dkms install /tmp/clone -k "$(basename "$root"/lib/modules/6.12.*)"
	inside make -C /tmp/clone tools
	cp "$root/tmp/clone/build/tools/ringctl" $share/built
}

unpack_base
mount --bind $share "$root/mnt"
run_cases packages_install_beside_an_old_kernel a_new_kernel_gets_the_module \
	a_clone_builds_with_dkms
