#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# What `make install` and `make deb` produce, in a copy of the checkout.
. selftests/cases.sh

kdir=$(qemu/kernel "$N_RING_KERNEL")/build
release=$(basename "$(realpath "$kdir")" | sed s/^linux-headers-//)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
tar -c --exclude=./build --exclude=.git . | tar -x -C "$work" --one-top-level=source
cd "$work/source" || exit

installs_and_uninstalls() {
	local where=(KDIR="$kdir" DESTDIR="$work/root" PREFIX=/opt/ring)
	local left_by_1_1=$work/root/opt/ring/lib/udev/rules.d/99-n-ring.rules

	install -D /dev/null "$left_by_1_1"
	make install "${where[@]}"
	diff <(find "$work/root" ! -type d -printf '%P\n' | LC_ALL=C sort) - <<-END
		lib/modules/$release/updates/n_ring.ko
		opt/ring/bin/ringctl
		opt/ring/include/linux/n_ring.h
		opt/ring/include/linux/n_ring_control.h
		opt/ring/lib/systemd/system/n-ring-rules-late.service
		opt/ring/lib/systemd/system/n-ring-rules.service
		opt/ring/lib/systemd/system/n-ring@.service
		opt/ring/lib/systemd/system/sysinit.target.wants/n-ring-rules.service
		opt/ring/lib/udev/rules.d/zz-n-ring.rules
		opt/ring/share/bash-completion/completions/ringctl
		opt/ring/share/man/man7/n_ring.7
		opt/ring/share/man/man8/ringctl.8
	END
	grep '^ExecStart=/opt/ring/bin/ringctl ' "$work/root/opt/ring/lib/systemd/system/"*.service
	fails grep -r /usr/bin/ringctl "$work/root/opt/ring/lib"
	touch "$left_by_1_1"
	make uninstall "${where[@]}"
	[ -z "$(find "$work/root" ! -type d)" ]
}

names_missing_headers() {
	fails make KDIR=/nowhere 2>"$work/error"
	grep '/nowhere is missing' "$work/error"
}

dkms_passes_over_old_kernels() {
	local pattern name

	pattern=$(sed -n 's/^BUILD_EXCLUSIVE_KERNEL="\(.*\)"$/\1/p' dkms.conf)
	for name in 6.1.0-9-amd64 6.8.0-31-generic 6.12.25+rpt-rpi-v8 7.0.0 10.2.1; do
		[[ $name =~ $pattern ]]
	done
	for name in 4.19.0-27-amd64 5.10.0-9-amd64 5.16.12-v8+ 6.0.12-1-lts; do
		[[ ! $name =~ $pattern ]]
	done
}

# This follows a build in the same tree, of which nothing may be packed.
packages_are_clean() {
	scripts/build-deb
	lintian --fail-on error,warning build/deb/*.changes
	dpkg-deb --contents build/deb/n-ring-dkms_*.deb >"$work/contents"
	grep "usr/src/n-ring-$(cat VERSION)/dkms.conf" "$work/contents"
	fails grep -E '\.(o|ko|cmd|mod)$' "$work/contents"
}

run_cases installs_and_uninstalls names_missing_headers dkms_passes_over_old_kernels \
	packages_are_clean
