#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# released.sh VERSION: builds that release's packages, once, and prints its tree.
set -euo pipefail

declare -A commits=([1.0.0]=10178f5 [1.1.0]=acd48de)
tree=build/install/released-$1

if [ ! -e "$tree/.done" ]; then
	mkdir -p "$tree"
	git archive "${commits[$1]}" | tar -x -C "$tree"
	"$tree/scripts/build-deb" >&2
	touch "$tree/.done"
fi
echo "$tree"
