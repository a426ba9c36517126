# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
#
# For qemu/kernel: fetches Debian's kernels for ARM boards, through an apt state
# of its own, so that the host's dpkg need not know their architectures.

boards_state=${cache:?}/apt-boards

# The host's own sources of Debian, security updates included: a URI and a suite on each line.
debian_suites() {
	# shellcheck disable=SC2016 # apt expands it
	apt-get indextargets --format '$(REPO_URI) $(RELEASE)' 'Origin: Debian' 'Component: main' \
		'Identifier: Packages' | sort -u
}

use_board_suites() {
	use_apt_state "$boards_state"
	apt_options+=(-o 'APT::Architectures=amd64,armhf,arm64')
}

update_board_lists() {
	local suites

	suites=$(debian_suites)
	[ -n "$suites" ] || unavailable "apt's sources name no mirror of Debian"
	use_board_suites
	update_lists "$boards_state" amd64,armhf,arm64 <<<"$suites"
	echo updated
}

# board_release FLAVOUR
board_release() {
	remembered board-lists update_board_lists >/dev/null
	use_board_suites
	stock_release 6.12 "$1"
}

# unpack_board RELEASE ARCHITECTURE DEVICE-TREE: the headers are built with the host's kbuild
unpack_board() {
	local release=$1 architecture=$2 tree=$3 parts

	use_board_suites
	mapfile -t parts < <(
		signed_or_not "linux-image-$release"{,-unsigned}":$architecture"
		header_dependencies "linux-headers-$release:$architecture")
	unpack "${parts[@]}" {"linux-headers-$release",busybox-static}":$architecture"
	relocate "$release"
	ln -sfn "root/boot/vmlinuz-$release" vmlinuz
	cp "$(find root -type f -path '*bin/busybox')" .
	cp "$(find root -type f -name "$tree")" board.dtb
}

# board FLAVOUR ARCHITECTURE DEVICE-TREE
board() {
	local release

	release=$(remembered "$1" board_release "$1")
	stock "$release" unpack_board "$2" "$3"
}
