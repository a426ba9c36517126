# SPDX-License-Identifier: GPL-2.0

LOADED := choosing serial rules requests access flood audit console
PROGRAMS := $(LOADED) loading fallback legacy
PROGRAMS_32 := rules
$(foreach name,$(PROGRAMS),$(eval $(name)_SOURCES := $(name).c born.c))
console_SOURCES += keyboard.c
PACKAGES := libaudit1 libauparse0

RUNS := stock debug checked
stock_TESTS := $(LOADED) rules32 loading
stock_KERNELS := 6.12 newest
stock_LONG_KERNELS := 6.1
debug_TESTS := fallback legacy loading requests \
	'console -t a_pasted_password_is_kept_from_a_watcher' ../stress/aftermath
debug_KERNELS := debug
debug_GUEST := --timeout 900
checked_TESTS := $(LOADED) ../stress/aftermath
checked_LONG_KERNELS := debug
checked_GUEST := --timeout 1800

include ../rules.mk

# Unpacked for ausearch and aureport: installing it would start the daemon here.
programs: $(OUT)/auditd
$(OUT)/auditd:
	rm -rf $@.new && mkdir -p $@.new
	cd $@.new && apt-get -qq -o APT::Sandbox::User="$$(id -un)" download auditd && \
		dpkg-deb -x auditd_*.deb . && rm auditd_*.deb
	mv $@.new $@
