#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# The rig itself: all that should fail a run does.
. selftests/cases.sh

# A tree whose only selftest is the script that a case supplies.
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
mkdir -p "$work/selftests/probe"
cp -r qemu scripts "$work"
cp selftests/Makefile selftests/rules.mk "$work/selftests"
cat >"$work/selftests/probe/Makefile" <<'END'
RUNS := run
run_TESTS := script
run_KERNELS := $(or $(KERNELS),none)
run_ON_HOST := yes
run_GUEST := --timeout $(SECONDS_ALLOWED)
include ../rules.mk
END

# verdict STATUS LAST-LINE OUTPUT [THEN]: the runner's, on a test that prints OUTPUT
verdict() {
	local status=0

	printf '#!/bin/sh\nprintf "%s"\n%s\n' "$3" "${4-}" >"$work/selftests/probe/script"
	chmod +x "$work/selftests/probe/script"
	SECONDS_ALLOWED=${seconds:-300} N_RING_CASE='' "$work/scripts/run-tests" >"$work/output" ||
		status=$?
	[ "$status $(tail -n1 "$work/output")" = "$1 $2" ]
}

counts_results() {
	verdict 0 '2 passed, 0 failed' '1..2\nok 1 a\nok 2 b\n'
	verdict 1 '1 passed, 1 failed' 'ok 1 a\nnot ok 2 b\n1..2\n'
}

says_why_a_test_skipped() {
	verdict 0 '1 passed, 0 failed, 1 skipped' '1..2\nok 1 a\nok 2 b # SKIP no cable\n'
	grep 'b: no cable' "$work/output"
}

counts_subtests_once() {
	verdict 1 '1 passed, 1 failed' '1..1\n    1..2\n    ok 1 a\n    not ok 2 b\nnot ok 1 suite\n'
	verdict 1 '1 passed, 1 failed' '1..1\n    1..1\n    ok 1 a\nnot ok 1 suite\n'
}

fails_on_missing_results() {
	verdict 1 '0 passed, 1 failed' ''
	verdict 1 '0 passed, 1 failed' '1..0\n'
	verdict 1 '1 passed, 1 failed' 'ok 1 a\n'
	verdict 1 '1 passed, 1 failed' '1..2\nok 1 a\n'
	verdict 1 '1 passed, 1 failed' '1..1\n    1..2\n    ok 1 a\nok 1 suite\n'
}

fails_on_an_exit_status() {
	verdict 1 '1 passed, 1 failed' '1..1\nok 1 a\n' 'exit 3'
}

fails_on_a_hang() {
	seconds=1 verdict 1 '0 passed, 1 failed' '1..1\nok 1 a\n' 'sleep 1000'
}

# A mirror that apt does not name is one way not to have the newest kernel.
skips_a_kernel_that_cannot_be_had() {
	mkdir -p "$work/cache" "$work/empty"
	cp -p "$(dirname "$(qemu/kernel source)")/apt-source" "$work/cache"
	ln -sf "$(qemu/kernel source)" "$work/cache"
	printf 'Dir::Etc::%s "%s";\n' SourceList /dev/null SourceParts "$work/empty" >"$work/apt.conf"
	APT_CONFIG=$work/apt.conf N_RING_CACHE=$work/cache KERNELS='none newest' \
		verdict 0 '1 passed, 0 failed, 1 skipped' '1..1\nok 1 a\n'
	grep 'skipped: .* no mirror of Debian' "$work/output"
}

# packages_among PACKAGE...: those chosen for 6.12, if Debian had only these
packages_among() {
	printf 'Package: %s\nStatus: install ok installed\nArchitecture: amd64\nVersion: 1\n\n' "$@" \
		>"$work/status"
	printf 'Dir::%s "%s";\n' Etc::SourceList /dev/null Etc::SourceParts /dev/null \
		State::Status "$work/status" Cache /dev/null >"$work/apt.conf"
	APT_CONFIG=$work/apt.conf qemu/kernel packages 6.12 | xargs
}

takes_the_latest_kernel_that_has_headers() {
	local old=6.12.99+deb12-amd64 new=6.12.100+deb12-amd64

	[ "$(packages_among linux-image-{6.12-amd64,$old,$new-unsigned} linux-headers-$new)" = \
		"linux-image-$new-unsigned linux-headers-$new" ]
	[ "$(packages_among linux-{image,headers}-{$old,$new,6.12.101+deb12-rt-amd64})" = \
		"linux-image-$new linux-headers-$new" ]
	fails packages_among linux-image-$old linux-headers-6.1.0-59-amd64
}

fails_on_a_program_that_does_not_build() {
	PROGRAMS=missing verdict 1 '0 passed, 1 failed' '1..1\nok 1 a\n'
}

leaves_long_runs_to_their_own_target() {
	export SECONDS_ALLOWED=1 KERNELS=6.12 run_LONG_KERNELS=6.1
	[ "$("$work/scripts/run-tests" --list)" = 'probe/run on 6.12: script' ]
	[ "$("$work/scripts/run-tests" --list --long)" = 'probe/run on 6.1: script' ]
}

quick_samples_exist() { scripts/run-tests --list --quick; }

# guest_ends STATUS ARGUMENT...
guest_ends() {
	local status=0

	qemu/guest --kernel "$N_RING_KERNEL" "${@:2}" >"$work/output" || status=$?
	[ "$status" = "$1" ]
}

guest_passes_on_output_and_status() {
	guest_ends 3 -- sh -c "sleep 1000 & seq $lines; exit 3"
	seq $lines | cmp - "$work/output"
}

guest_fails_on_a_warning() { guest_ends 125 -- sh -c 'echo "<4>WARNING: a drill" >/dev/kmsg'; }
guest_fails_on_a_panic() { guest_ends 125 -- sh -c 'echo c >/proc/sysrq-trigger'; }
guest_fails_on_a_hang() { guest_ends 124 --timeout 1 -- sleep 1000; }
guest_fails_without_its_module() { guest_ends 125 --module-args ldisc=0 -- true; }

lines=50000
guest_cases=(guest_passes_on_output_and_status
	guest_fails_{on_a_warning,on_a_panic,on_a_hang,without_its_module})
if [ "${1-}" = --guest-only ]; then
	# A board's console is slow.
	lines=2000
	run_cases "${guest_cases[@]}"
	exit
fi

run_cases counts_results says_why_a_test_skipped counts_subtests_once fails_on_missing_results \
	fails_on_an_exit_status fails_on_a_hang skips_a_kernel_that_cannot_be_had \
	takes_the_latest_kernel_that_has_headers fails_on_a_program_that_does_not_build \
	leaves_long_runs_to_their_own_target quick_samples_exist "${guest_cases[@]}"
