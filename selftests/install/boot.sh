#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# boot.sh KERNEL SCRIPT [KERNEL-ARGUMENT]: boots the disk, has systemd run the
# script, and prints its TAP. ttyS1 is wired to ttyS2 and ttyS4 to ttyS5, and two
# FTDI adapters, A1 and B2, are plugged in. With $DISCARD set, the disk is left as it was.
set -euo pipefail

cd build/install
if [ ! -d "boot/$1" ]; then
	printf '1..1\nok 1 %s # SKIP the kernel "%s" could not be had\n' "$2" "$1"
	exit
fi
log=console-$1-${2%.*}.log
cables=$(mktemp -d)
trap 'rm -r "$cables"' EXIT
accelerator=(-accel tcg -cpu "qemu64,+rdrand")
[ ! -w /dev/kvm ] || ! grep -qwE 'vmx|svm' /proc/cpuinfo || accelerator=(-accel kvm)

qemu-system-x86_64 -nodefaults -display none -nic none -no-reboot "${accelerator[@]}" \
	-m 1024 -drive file=disk.ext4,format=raw,if=virtio,"cache=unsafe${DISCARD:+,snapshot=on}" \
	-virtfs local,path=share,mount_tag=share,security_model=none,readonly=on \
	-kernel "boot/$1/vmlinuz" -initrd "boot/$1/initramfs" \
	-append "console=ttyS0 panic=-1 mitigations=off nowatchdog no_timer_check 8250.nr_uarts=6 \
		cryptomgr.notests systemd.show_status=0 systemd.default_device_timeout_sec=600 \
		systemd.default_timeout_start_sec=600 systemd.wants=install-test@$2.service ${3-}" \
	-serial "file:$log" -serial "unix:$cables/isa,server,nowait" -serial "unix:$cables/isa" \
	-serial stdio \
	-chardev "socket,id=near,path=$cables/pci,server=on,wait=off" \
	-chardev "socket,id=far,path=$cables/pci" -device pci-serial-2x,chardev1=near,chardev2=far \
	-device qemu-xhci \
	-chardev null,id=a -device usb-serial,chardev=a,always-plugged=on,serial=A1 \
	-chardev null,id=b -device usb-serial,chardev=b,always-plugged=on,serial=B2 \
	</dev/null | sed -u 's/\r//g'

grep -m1 -o 'Linux version [^ ]*' "$log" | sed 's/^/# /'
! grep -E 'WARNING:|BUG:|Oops|Kernel panic|ordering cycle' "$log"
