# SPDX-License-Identifier: GPL-2.0

PROGRAMS := transfer dropped
transfer_SOURCES := transfer.c stream.c
dropped_SOURCES := dropped.c stream.c

RUNS := transfer born resting debug dropped long long_kcsan
transfer_TESTS := transfer
transfer_KERNELS := 6.12
transfer_LONG_KERNELS := 6.1 newest
transfer_GUEST := --cpus 2
born_TESTS := transfer
born_KERNELS := 6.12
born_GUEST := --cpus 2 --env N_RING_BORN=1
dropped_TESTS := dropped
dropped_KERNELS := 6.12
dropped_LONG_KERNELS := 6.1

# Stalls of up to a minute, which the instruction clock skips, on ptys born by a rule.
resting_TESTS := 'transfer -v poll'
resting_KERNELS := 6.12
resting_GUEST := --icount --env N_RING_REST_S=60 --env N_RING_BORN=1 --env N_RING_MIB=2

debug_TESTS := 'transfer -v blocking'
debug_KERNELS := debug
debug_GUEST := --cpus 2 --env N_RING_BORN=1 --env N_RING_MIB=1

# `make integrity`. Each mode has three ways of waiting, which share MIB. On born ptys,
# input both crosses straight and spills into the flip buffers.
MIB ?= 1024
LONG := --cpus 2 --timeout 0 --env N_RING_BORN=1 \
	--env N_RING_MIB=$(shell expr \( $(MIB) + 2 \) / 3)

long_TESTS := 'transfer -t raw -t canonical'
long_KERNELS := 6.12 debug
long_GUEST := $(LONG)
long_ON_REQUEST := yes

# As in ../stress/Makefile, races.py reads the log.
long_kcsan_TESTS := $(long_TESTS) ../stress/races.py
long_kcsan_KERNELS := kcsan
long_kcsan_GUEST := $(LONG) --kernel-args 'loglevel=1 log_buf_len=64M kcsan.skip_watch=250'
long_kcsan_ON_REQUEST := yes

include ../rules.mk
