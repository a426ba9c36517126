# SPDX-License-Identifier: GPL-2.0
#
# Every directory here with a Makefile is found by itself. That Makefile sets
# some of these variables and ends with `include ../rules.mk`:
#
#   PROGRAMS       NAME.c is built as $(OUT)/NAME and linked with lib/
#   PROGRAMS_32    the same for 32 bits, as $(OUT)/NAME32
#   NAME_SOURCES   all the .c files of a program, if not just NAME.c
#   NAME_LDLIBS    its libraries
#   PACKAGES       the Debian packages that the directory needs
#   WITHOUT_HARNESS if set, the programs are built without kselftest's headers
#   RUNS           its runs; each is one guest for each kernel
#   RUN_TESTS      what the run executes, in turn; each prints TAP. A test is a
#                  program's name or a script in the directory, with arguments
#                  or variables in quotes: reading 'stress --rounds 5' login.py
#                  'N_RING_BORN=1 ../conformance/pty'
#   RUN_KERNELS    of 6.1 6.12 newest rt vexpress raspi3 debug kcsan, for `make test`,
#                  which leaves kcsan to `make kcsan`
#   RUN_LONG_KERNELS  those for `make test-long`. With neither variable set, the run
#                  is part of `make test` on 6.1 and 6.12.
#   RUN_GUEST      options for qemu/guest: --icount, --cpus 2, --timeout 600,
#                  --module-args 'ring_size=4096', --env N_RING_LDISC=0 ...
#   RUN_ON_HOST    if set, the tests run on the host, with $N_RING_KERNEL set,
#                  and start their own guests. RUN_KERNELS may then be `none`.
#                  Of RUN_GUEST only --cpus and --timeout then count.
#   RUN_ON_REQUEST if set, the run is left out unless ONLY=DIRECTORY/RUN names it
#
# $(OUT) is build/selftests/DIRECTORY, and tests start at the top of the
# checkout. `make test CASE=name` gives programs `-t name`, which
# kselftest_harness.h understands, and scripts $N_RING_CASE.
#
# Rules of a directory's own go after the include; `programs: $(OUT)/thing` has
# one run with the rest. A file targets.mk adds targets to the top Makefile.
# quick.list names the samples that `make quick` runs.

DIRS := $(patsubst %/Makefile,%,$(wildcard */Makefile))

.PHONY: all $(DIRS)
all: $(DIRS)
$(DIRS):
	@$(MAKE) --no-print-directory -C $@ programs

.PHONY: list-packages list-runs
list-packages list-runs:
	@set -e; for dir in $(DIRS); do $(MAKE) -s -C $$dir $@; done
