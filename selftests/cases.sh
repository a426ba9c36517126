# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
#
# For tests written in bash: source this, list the cases, and call run_cases.

# shellcheck source=/dev/null
. build/selftests/kselftest/kselftest/ktap_helpers.sh

# fails COMMAND...: unlike `!`, this counts under set -e.
fails() {
	if "$@"; then return 1; fi
}

# eventually COMMAND...: succeeds within a minute
eventually() {
	local deadline=$((SECONDS + 60))

	until "$@"; do
		((SECONDS < deadline)) || return
		sleep 0.1
	done
}

# run_cases 'FUNCTION [ARGUMENT...]'...
# A case ends at its first failing command, and then shows its trace. A
# function named teardown, if there is one, runs after each.
run_cases() {
	local cases=() case trace status

	for case; do
		[ "${case%% *}" != "${N_RING_CASE:-${case%% *}}" ] || cases+=("$case")
	done
	trace=$(mktemp)
	ktap_print_header
	ktap_set_plan ${#cases[@]}
	for case in "${cases[@]}"; do
		(set -exo pipefail; eval "$case") >"$trace" 2>&1
		status=$?
		[ "$(type -t teardown)" != function ] || teardown >/dev/null 2>&1
		if [ $status = 0 ]; then
			ktap_test_pass "$case"
		else
			tail -n 30 "$trace" | sed 's/^/# /'
			ktap_test_fail "$case"
		fi
	done
	rm "$trace"
	ktap_finished
}
