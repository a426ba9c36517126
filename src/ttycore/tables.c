// SPDX-License-Identifier: GPL-2.0
/* Keeping one copy of each table of operations that we have made. */
#include <linux/list.h>
#include <linux/mutex.h>
#include <linux/rcupdate.h>
#include <linux/slab.h>

#include "tables.h"

struct table {
	struct list_head link;
	size_t size;
	unsigned long words[];
};

/* At most two for each driver. */
static LIST_HEAD(tables);
static DEFINE_MUTEX(tables_lock);

static struct table *find_or_add(const void *words, size_t size)
{
	struct table *table;

	list_for_each_entry(table, &tables, link)
		if (table->size == size && !memcmp(table->words, words, size))
			return table;
	table = kmalloc(sizeof(*table) + size, GFP_KERNEL | __GFP_NOWARN);
	if (table) {
		table->size = size;
		memcpy(table->words, words, size);
		list_add(&table->link, &tables);
	}
	return table;
}

const void *nring_table_keep(const void *table, size_t size)
{
	struct table *kept;

	mutex_lock(&tables_lock);
	kept = find_or_add(table, size);
	mutex_unlock(&tables_lock);
	return kept ? kept->words : NULL;
}

/* Nothing points at a copy any more. */
void nring_tables_exit(void)
{
	struct table *table, *next;

	if (list_empty(&tables))
		return;
	/* A task may have been preempted just after it read the pointer. */
	synchronize_rcu_tasks();
	list_for_each_entry_safe(table, next, &tables, link)
		kfree(table);
}
