#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# boot.sh KERNEL SCRIPT: boots the disk that prepare.sh made, has systemd run
# the script, and prints its TAP. ttyS1 is wired to ttyS2.
set -euo pipefail

cd build/install
kernel=(boot/vmlinuz-"$1".*)
log=console-$1.log
cable=$(mktemp -d)
trap 'rm -r "$cable"' EXIT
accelerator=tcg
[ ! -w /dev/kvm ] || accelerator=kvm

qemu-system-x86_64 -nodefaults -display none -nic none -no-reboot -accel $accelerator \
	-smp 2 -m 2048 -drive file=disk.ext2,format=raw,if=virtio,cache=unsafe \
	-virtfs local,path=share,mount_tag=share,security_model=none,readonly=on \
	-kernel "${kernel[0]}" -initrd "${kernel[0]/vmlinuz/initrd.img}" \
	-append "root=/dev/vda rw console=ttyS0 panic=-1 mitigations=off nowatchdog no_timer_check \
		systemd.default_timeout_start_sec=600 systemd.wants=install-test@$2.service" \
	-serial "file:$log" -serial "unix:$cable/socket,server,nowait" \
	-serial "unix:$cable/socket" -serial stdio </dev/null | sed -u 's/\r//g'

! grep -E 'WARNING:|BUG:|Oops|Kernel panic' "$log"
