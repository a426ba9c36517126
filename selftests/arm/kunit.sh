#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# Runs the KUnit suites on an emulated ARM board, and prints its console.
# The host's programs cannot run there, so init.c is all its user space.
set -euo pipefail
. selftests/arm/toolchain.sh

case $ARCH in
arm) machine=(qemu-system-arm -M 'virt,highmem=off' -cpu cortex-a15) ;;
arm64) machine=(qemu-system-aarch64 -M virt -cpu cortex-a53) ;;
esac
built=$(qemu/module "$ARCH" N_RING_KUNIT=1)
out=build/$ARCH/kunit
rm -rf "$out"
mkdir -p "$out/root"

"${CROSS_COMPILE}gcc" -static -O2 -Wall -Werror -o "$out/root/init" selftests/arm/init.c
modules=()
while read -r object; do
	cp "${object%.o}.ko" "$out/root"
	modules+=("$(basename "$object" .o).ko")
done <"$built/modules.order"
(cd "$out/root" && find . | cpio --quiet -o -H newc -R 0:0) >"$out/initramfs"

"${machine[@]}" -m 512 -icount shift=0,sleep=off -nodefaults -display none -nic none -no-reboot \
	-serial stdio -kernel "$(qemu/kernel "$ARCH")/vmlinuz" -initrd "$out/initramfs" \
	-append "printk.time=0 panic=-1 kunit.enable=1 \
		kunit.filter_glob=${N_RING_CASE:-*} -- ${modules[*]}" \
	</dev/null | tr -d '\r' | tee "$out/console"

grep -qx 'init: all modules loaded' "$out/console"
! grep -E 'WARNING:|BUG:|Oops|Kernel panic' "$out/console"
