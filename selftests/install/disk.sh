#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# Makes build/install/disk.ext4 and the kernels that boot it: the base system
# with version 1.0.0 of the packages installed. A clean copy is kept.
set -euo pipefail

out=build/install
drivers=(virtio_pci virtio_blk crc32c_generic ext4 9pnet_virtio 9p autofs4 binfmt_misc configfs
	xhci_pci ftdi_sio dummy_hcd g_serial usb_f_acm cdc_acm uinput)

newest=$(qemu/kernel newest) || [ $? = 4 ]
busybox=$(qemu/kernel busybox)/busybox
recipe=$(cat "$0" selftests/install/{init,install-test@.service} - <<<"$newest" | sha256sum)
if [ "$(cat $out/recipe 2>/dev/null)" = "$recipe" ] && [ $out/recipe -nt $out/base.tar ]; then
	exec cp --sparse=always $out/clean.ext4 $out/disk.ext4
fi

released=$(selftests/install/released.sh 1.0.0)
. selftests/install/chroot.sh

# modules_for RELEASE DRIVER...: their files, each after what it needs
modules_for() {
	local release=$1 driver

	shift
	for driver; do
		inside modprobe -S "$release" -q --show-depends "$driver" || true
	done | awk '$1 == "insmod" && !seen[$2]++ { print $2 }'
}

# Every other driver would cost the guest time in depmod.
prune() {
	inside find "/lib/modules/$1/kernel" -type f | grep -vxFf <(modules_for "$1" "${drivers[@]}") |
		inside xargs rm
	inside depmod "$1"
}

# make_bootable NAME RELEASE VMLINUZ
make_bootable() {
	local tree=$root/tmp/initramfs-$1 module count=10

	install -D "$3" "$out/boot/$1/vmlinuz"
	install -D "$busybox" "$tree/bin/busybox"
	install selftests/install/init "$tree"
	mkdir "$tree"/{dev,modules,proc,root}
	for module in $(modules_for "$2" virtio_pci virtio_blk crc32c_generic ext4); do
		xz -dcf "$root$module" >"$tree/modules/$count.ko"
		count=$((count + 1))
	done
	(cd "$tree" && find . | cpio --quiet -o -H newc) >"$out/boot/$1/initramfs"
	rm -r "$tree"
}

echo "install: putting version 1.0.0 on the disk, once"
rm -rf "${out:?}"/{boot,recipe,clean.ext4}
unpack_base
inside sh -c 'dpkg -i /upgrade/*.deb && rm -r /upgrade'
for kernel in 6.1 6.12; do
	release=$(basename "$root/lib/modules/$kernel".*)
	prune "$release"
	make_bootable $kernel "$release" "$root/boot/vmlinuz-$release"
done
cp "$released"/build/deb/*.deb "$root/tmp"
inside sh -c 'apt-get install -y /tmp/*.deb && rm /tmp/*.deb'
if [ -n "$newest" ]; then
	release=$(basename "$newest"/root/usr/lib/modules/*)
	mkdir "$root/lib/modules/$release"
	cp -r "$newest/root/usr/lib/modules/$release"/{kernel,modules.*} "$root/lib/modules/$release"
	prune "$release"
	make_bootable newest "$release" "$newest/vmlinuz"
fi

cp selftests/install/install-test@.service "$root/etc/systemd/system"
inside useradd -m -s /bin/sh tester
inside chpasswd -c SHA256 <<<tester:secret
inside ssh-keygen -q -t ed25519 -N '' -f /root/.ssh/id_ed25519
cp "$root"/root/.ssh/{id_ed25519.pub,authorized_keys}
echo 'session required pam_tty_audit.so enable=tester' >>"$root/etc/pam.d/login"
inside systemctl mask apt-daily.timer apt-daily-upgrade.timer dpkg-db-backup.timer e2scrub_reap

umount "$root"/{proc,dev/{null,zero,urandom}}
rm "$root"/dev/*
mke2fs -q -t ext4 -d "$root" $out/clean.ext4 3G
echo "$recipe" >$out/recipe
cp --sparse=always $out/clean.ext4 $out/disk.ext4
