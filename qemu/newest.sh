# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
#
# For qemu/kernel: fetches Debian's newest kernel, with the compiler that its
# headers need, through an apt state of its own. The host's is only read.

newest_suite=trixie
newest_state=${cache:?}/apt-$newest_suite

# Points apt-get and apt-cache, in this shell, at the newest suite and its backports.
use_newest_suite() {
	use_apt_state "$newest_state"
	apt_options+=(-o "APT::Default-Release=$newest_suite-backports")
}

# The host's own source of Debian's main archive.
mirror() {
	# shellcheck disable=SC2016 # apt expands it
	apt-get indextargets --format '$(REPO_URI)' 'Origin: Debian' 'Label: Debian' | sed -n 1p
}

# Brings the lists up to date, and prints a release such as 7.3.4+deb13-amd64.
newest_release() {
	local uri

	uri=$(mirror)
	[ -n "$uri" ] || unavailable "apt's sources name no mirror of Debian"
	use_newest_suite
	update_lists "$newest_state" amd64 <<-END
		$uri $newest_suite
		$uri $newest_suite-backports
	END
	latest_release || unavailable "$newest_suite-backports has no kernel"
}

# newest_packages RELEASE: its image and modules, and all that a module's build runs
newest_packages() {
	local unused='^(lib(.*san[0-9]|gomp|itm|quadmath|bpf)|pahole)'

	apt_get --simulate install "linux-headers-$1" | sed -n 's/^Inst \([^ ]*\) (\([^ ]*\) .*/\1=\2/p' |
		grep -vE "$unused"
	signed_or_not "linux-binary-$1" "linux-binary-unsigned-$1"
	echo "linux-modules-$1"
}

# Has each program in ./root run on the C library beside it, which is newer than the host's.
wrap_programs() {
	local libraries=$PWD/root/usr/lib/x86_64-linux-gnu program

	find "$PWD"/root/usr/{bin,libexec,lib/linux-kbuild-*} -type f -executable ! -name '*.so*' \
		! -name '*.elf' | while read -r program; do
		cmp -s -n 4 "$program" /bin/sh || continue
		mv "$program" "$program.elf"
		printf '#!/bin/sh\nexec "%s" --library-path "%s" --argv0 "%s" "%s" "$@"\n' \
			"$libraries/ld-linux-x86-64.so.2" "$libraries" "$program" "$program.elf" >"$program"
		chmod +x "$program"
	done
}

unpack_newest() {
	local release=$1 packages

	use_newest_suite
	mapfile -t packages < <(newest_packages "$release")
	(unpack "${packages[@]}") || unavailable "Linux $release could not be downloaded"
	relocate "$release"
	wrap_programs
	sed -i "s|x86_64-linux-gnu-|$PWD/root/usr/bin/&|" build/.kernelvariables
	# With no BTF to make, a build need not warn that pahole is not the kernel's own.
	echo 'override PAHOLE = false' >>build/.kernelvariables
	sed -i 's/^\(CONFIG_PAHOLE_VERSION\)=.*/\1=0/' build/include/config/auto.conf
	# It may be vmlinuz.unsigned.
	ln -sfn "root/usr/lib/modules/$release"/vmlinuz* vmlinuz
	[ -f vmlinuz ] || unavailable "the packages of Linux $release have no image where it used to be"
}
