# SPDX-License-Identifier: GPL-2.0
#
#   make [long]    fuzz for DURATION seconds, adding to build/fuzz/corpus
#   make quick     RUNS executions from SEED and an empty corpus; prints TAP
#   make coverage  the lines and branches of the core that the corpus reaches
#
# A failing script is saved as build/fuzz/crash-*. To see its steps:
#   N_RING_FUZZ_TRACE=1 build/fuzz/fuzzer FILE

DURATION ?= 1800
RUNS ?= 10000
SEED ?= 1

TOP := $(abspath ..)
OUT := $(TOP)/build/fuzz
# The pacer sees no input.
CORE := $(filter-out %/pacer.c,$(wildcard $(TOP)/src/core/*.c))
HARNESS := $(wildcard *.c)
HEADERS := $(wildcard *.h $(TOP)/src/core/*.h $(TOP)/include/uapi/linux/*.h)

CC := clang
CPPFLAGS := -D_GNU_SOURCE -include shim.h -I$(TOP)/include -idirafter $(OUT)/include
CFLAGS := -O2 -g -std=gnu11 -funsigned-char -fno-strict-aliasing -Wall -Werror
SANITIZE := -fsanitize=address,undefined -fno-sanitize-recover=all
# Tracing comparisons would halve the speed, and the scripts hold no magic numbers.
GUIDE := -fsanitize=fuzzer-no-link -fno-sanitize-coverage=trace-cmp
FUZZ := $(OUT)/fuzzer -max_len=256 -len_control=0 -timeout=120 -print_final_stats=1 \
	-artifact_prefix=$(OUT)/

.PHONY: long quick coverage
.DELETE_ON_ERROR:

long: $(OUT)/fuzzer
	@mkdir -p $(OUT)/corpus
	$(FUZZ) -max_total_time=$(DURATION) -entropic_scale_per_exec_time=1 $(OUT)/corpus

quick: $(OUT)/fuzzer
	@echo 1..1
	@if $(FUZZ) -seed=$(SEED) -runs=$(RUNS) >$(OUT)/quick.log 2>&1; then \
		sed -n 's/^#.*DONE */# /p' $(OUT)/quick.log; \
		echo 'ok 1 $(RUNS) scripts from seed $(SEED)'; \
	else \
		grep -v '^#\|NEW_FUNC' $(OUT)/quick.log | cut -c -400 | sed 's/^/# /'; \
		echo 'not ok 1 $(RUNS) scripts from seed $(SEED)'; \
		exit 1; \
	fi

coverage: $(OUT)/counter
	LLVM_PROFILE_FILE=$(OUT)/counts.raw $< -runs=0 $(OUT)/corpus 2>/dev/null
	llvm-profdata merge -o $(OUT)/counts $(OUT)/counts.raw
	llvm-cov report $< -instr-profile=$(OUT)/counts $(TOP)/src/core

$(OUT)/fuzzer: $(CORE:$(TOP)/src/%.c=$(OUT)/%.o) $(HARNESS:%.c=$(OUT)/harness/%.o)
	$(CC) $(SANITIZE) -fsanitize=fuzzer -o $@ $^

$(OUT)/counter: $(CORE) $(HARNESS) $(HEADERS) $(OUT)/include
	$(CC) $(CPPFLAGS) $(CFLAGS) -fsanitize=fuzzer -fprofile-instr-generate -fcoverage-mapping \
		-o $@ $(CORE) $(HARNESS)

$(OUT)/core/%.o: $(TOP)/src/core/%.c $(HEADERS) | $(OUT)/include
	@mkdir -p $(@D)
	$(CC) $(CPPFLAGS) $(CFLAGS) $(SANITIZE) $(GUIDE) -c -o $@ $<

$(OUT)/harness/%.o: %.c $(HEADERS) | $(OUT)/include
	@mkdir -p $(@D)
	$(CC) $(CPPFLAGS) $(CFLAGS) $(SANITIZE) -c -o $@ $<

# An empty file for each kernel header that the core names: shim.h has the contents.
$(OUT)/include: $(CORE) $(HEADERS)
	@sed -n 's/^#include <\(.*\/.*\)>/\1/p' $^ | sort -u | \
		xargs -I NAME install -D -m 644 /dev/null $@/NAME
	@touch $@
