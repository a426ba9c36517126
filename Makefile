# SPDX-License-Identifier: GPL-2.0
#
# `make help` lists the targets. Kbuild describes the module itself.

KDIR ?= /lib/modules/$(shell uname -r)/build
PREFIX ?= /usr/local
MAKEFLAGS += --no-print-directory

RUN_PACKAGES = qemu-system-x86 gcc libc6-dev libelf-dev cpio kmod python3 xz-utils $(LDATTACH)
# Debian 13 moved ldattach out of util-linux.
LDATTACH = $(if $(wildcard /usr/sbin/ldattach),,util-linux-extra)
KERNEL_PACKAGES := bc bison flex perl
TEST_PACKAGES = $(KERNEL_PACKAGES) libc6-dev-i386 \
	lib32gcc-$(shell /usr/bin/gcc -dumpversion)-dev $(shell $(MAKE) -s -C selftests list-packages)

RUN_TESTS = scripts/run-tests $(if $(KERNEL),--kernel '$(KERNEL)') $(if $(TEST),--test '$(TEST)') \
	$(if $(CASE),--case '$(CASE)') $(if $(JOBS),--jobs '$(JOBS)')

.PHONY: modules tools examples clean help setup setup-run run quick test test-long list-tests lint kunit fuzz \
	kcsan coverage bench demo install uninstall install-tools uninstall-tools deb

modules: ## build n_ring.ko for the running kernel, or for KDIR=
	@test -d '$(KDIR)' || { echo "$(KDIR) is missing: install this kernel's headers," \
		"set KDIR=, or try n_ring in a guest with 'make run'" >&2; exit 1; }
	$(MAKE) -C '$(KDIR)' M='$(CURDIR)' modules

tools: ## build build/tools/ringctl
	@$(MAKE) -s -C tools

examples: ## build the example programs in build/examples
	@$(MAKE) -s -C examples

# The release that KDIR builds for.
RELEASE = $(or $(shell cut -d'"' -f2 '$(KDIR)/include/generated/utsrelease.h'), \
	$(error $(KDIR) has no kernel headers))
MODULE = $(DESTDIR)/lib/modules/$(strip $(RELEASE))/updates/n_ring.ko
UNITS = $(DESTDIR)$(PREFIX)/lib/systemd/system
UDEV_RULES = $(DESTDIR)$(PREFIX)/lib/udev/rules.d
# Its name in version 1.1.
OLD_UDEV_RULE = $(UDEV_RULES)/99-n-ring.rules
RULES_AT_BOOT = $(UNITS)/sysinit.target.wants/n-ring-rules.service
# $(call installed,PATTERN,DIRECTORY): where those files go, quoted
installed = $(foreach file,$(wildcard $1),'$2/$(notdir $(file))')
SYSTEM_FILES = $(call installed,systemd/*.service,$(UNITS)) \
	$(call installed,udev/*.rules,$(UDEV_RULES))
DEPMOD = $(if $(DESTDIR),,depmod $(RELEASE))

install: modules install-tools ## install the module and the tools; DESTDIR= PREFIX= KDIR=
	install -D -m 644 n_ring.ko '$(MODULE)'
	$(DEPMOD)

uninstall: uninstall-tools ## remove what install put in place
	rm -f '$(MODULE)'
	$(DEPMOD)

install-tools: ## install only ringctl, the headers, the man pages, the units and the udev rule
	$(MAKE) -C tools install PREFIX='$(PREFIX)'
	install -D -m 644 -t '$(UNITS)' systemd/*.service
	install -D -m 644 -t '$(UDEV_RULES)' udev/*.rules
	rm -f '$(OLD_UDEV_RULE)'
	sed -i 's|/usr/bin/ringctl|$(PREFIX)/bin/ringctl|g' $(SYSTEM_FILES)
	install -d "$$(dirname '$(RULES_AT_BOOT)')"
	ln -sf ../n-ring-rules.service '$(RULES_AT_BOOT)'

uninstall-tools: ## remove those
	$(MAKE) -C tools uninstall PREFIX='$(PREFIX)'
	rm -f $(SYSTEM_FILES) '$(OLD_UDEV_RULE)' '$(RULES_AT_BOOT)'

deb: ## build the Debian packages in build/deb
	@scripts/setup build-essential debhelper dh-dkms
	@scripts/build-deb

run: setup-run ## a shell on n_ring in QEMU; KERNEL=6.1 or newest for another kernel
	@$(MAKE) tools
	@qemu/guest --kernel '$(or $(KERNEL),6.12)' --terminal --timeout 0 \
		--env "TERM=$${TERM:-vt220}" --env "N_RING_SCREEN=$$(stty size 2>/dev/null)" -- qemu/shell

quick: setup ## lint, KUnit and a sample of each guest suite
	@$(MAKE) tools examples
	@$(RUN_TESTS) --quick $(ONLY)

test: setup ## lint and every suite; narrow it with ONLY=dir[/run] KERNEL= TEST= CASE=
	@$(MAKE) tools examples
	@$(RUN_TESTS) $(ONLY)

test-long: setup ## the long runs and the repeats on more kernels, which test leaves out
	@$(MAKE) tools examples
	@$(RUN_TESTS) --long $(ONLY)

list-tests: ## list the runs and tests that ONLY= and TEST= can name
	@$(RUN_TESTS) --list $(ONLY)

lint: setup ## checkpatch, shellcheck, flake8, mypy, sparse and W=1; CASE= picks one
	@$(RUN_TESTS) lint

kunit: setup ## the KUnit suites on the debug kernel; CASE=suite[.case], with wildcards
	@$(RUN_TESTS) kunit

kcsan: ## the runs that look for data races, on a KCSAN kernel
	@$(MAKE) test KERNEL=kcsan

# The other runs repeat these, or test n_tty or programs.
COVERAGE_RUNS := kunit module conformance/n_ring conformance/n_ring-timers differences/n_ring \
	settings/uart settings/timed safety/faults safety/limits typeahead/born handover/born \
	sending/timed wire/all

coverage: setup ## the module's line coverage over KUnit and the guest tests
	@scripts/setup gcovr
	@$(MAKE) tools examples
	@scripts/coverage $(if $(JOBS),--jobs '$(JOBS)') $(or $(ONLY),$(COVERAGE_RUNS))

fuzz: setup ## fuzz the core in user space
	@$(MAKE) -C fuzz

bench: setup ## n_ring's speed beside n_tty's; BENCH= passes options
	@$(MAKE) -s tools
	@selftests/bench/run $(BENCH)

demo: setup-run ## the most telling differences from n_tty, side by side
	@$(MAKE) -s tools
	@selftests/demo/run

setup: setup-run ## install the Debian packages that the tests need
	@scripts/setup $(TEST_PACKAGES)

setup-run:
	@scripts/setup $(RUN_PACKAGES)

-include $(wildcard selftests/*/targets.mk)

clean: ## remove what was built, but not the cached kernels
	rm -rf build
	if [ -d '$(KDIR)' ]; then $(MAKE) -C '$(KDIR)' M='$(CURDIR)' clean; fi

help: ## this list
	@sed -n 's/^\([a-z0-9-]*\):.*## /\1|/p' $(MAKEFILE_LIST) | \
		awk -F '|' '{ printf "  make %-16s %s\n", $$1, $$2 }'
