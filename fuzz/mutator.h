/* SPDX-License-Identifier: GPL-2.0 */
/* libFuzzer's interface for mutators. */
#ifndef FUZZ_MUTATOR_H
#define FUZZ_MUTATOR_H

#include "shim.h"

size_t LLVMFuzzerMutate(u8 *data, size_t size, size_t max_size);
size_t LLVMFuzzerCustomMutator(u8 *data, size_t size, size_t max_size, unsigned int seed);

#endif
