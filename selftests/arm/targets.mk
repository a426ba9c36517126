# SPDX-License-Identifier: GPL-2.0

.PHONY: cross kunit-arm
cross: setup ## build the module for the ARM boards, with no warning
	@$(RUN_TESTS) arm/build

kunit-arm: setup ## the KUnit suites on arm and arm64 in QEMU; KERNEL= picks one
	@$(RUN_TESTS) arm/kunit
