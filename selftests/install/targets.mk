# SPDX-License-Identifier: GPL-2.0

.PHONY: test-install
test-install: setup deb ## install, use and remove n_ring on a fresh Debian in QEMU
	@scripts/setup e2fsprogs genext2fs mmdebstrap uidmap
	@selftests/install/prepare.sh
	@$(RUN_TESTS) install/system
