// SPDX-License-Identifier: GPL-2.0
#include <linux/slab.h>

#include "storage.h"

static bool alloc_ring(struct nring_ring *ring, size_t size)
{
	ring->size = size;
	ring->bytes = kvzalloc(size, NRING_GFP);
	ring->marks = kvzalloc(size / BITS_PER_BYTE, NRING_GFP);
	return ring->bytes && ring->marks;
}

static void free_ring(struct nring_ring *ring)
{
	kvfree_sensitive(ring->bytes, ring->size);
	kvfree(ring->marks);
}

/* @storage starts zeroed, and goes to nring_storage_free() whatever happens. */
int nring_storage_alloc(struct nring_storage *storage, size_t ring_size)
{
	storage->checkpoints = kvzalloc(ring_size / NRING_CHECKPOINT_STEP, NRING_GFP);
	if (storage->checkpoints && alloc_ring(&storage->ring, ring_size) &&
	    alloc_ring(&storage->echo, nring_echo_size(ring_size)))
		return 0;
	return -ENOMEM;
}

void nring_storage_free(struct nring_storage *storage)
{
	free_ring(&storage->ring);
	free_ring(&storage->echo);
	kvfree(storage->checkpoints);
}
