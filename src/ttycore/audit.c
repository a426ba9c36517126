// SPDX-License-Identifier: GPL-2.0
/* Gathering what an audited process reads, and writing it as records. */
#include <linux/cred.h>
#include <linux/slab.h>
#include <linux/workqueue.h>

#include "../compat.h"
#include "audit.h"

/* With its bookkeeping, a batch fills a page. */
#define BATCH_SIZE	3712
/* A module hears nothing of a process's end, so a batch cannot wait for that. */
#define BATCH_PATIENCE	(2 * HZ)
#define HEX_PIECE	64

/* Who read, from where and how. Without padding, so that it compares as memory. */
struct reader {
	u32 pid;
	u32 uid;
	u32 loginuid;
	u32 session;
	u32 device;
	u32 canonical;
	char name[TASK_COMM_LEN];
};

/**
 * struct nring_audit - a batch of input, so that a command typed key by key is one record
 * @lock: guards all below
 * @work: writes a batch that has waited long enough
 * @reader: whose it is
 * @count: its length
 * @bytes: the input
 */
struct nring_audit {
	struct mutex lock;	/* after the port's tail_lock */
	struct delayed_work work;
	struct reader reader;
	size_t count;
	u8 bytes[BATCH_SIZE];
};

static void add_hex(struct audit_buffer *record, const u8 *bytes, size_t count)
{
	char text[2 * HEX_PIECE + 1];

	while (count) {
		size_t piece = min_t(size_t, count, HEX_PIECE);
		char *end = text;

		for (count -= piece; piece--; bytes++)
			end = hex_byte_pack_upper(end, *bytes);
		*end = '\0';
		audit_log_format(record, "%s", text);
	}
	memzero_explicit(text, sizeof(text));
}

/* A process chooses its own name, which must not be able to forge a field. */
static void add_name(struct audit_buffer *record, const char *name)
{
	const char *next = name;

	while (*next > ' ' && *next <= '~' && *next != '"')
		next++;
	if (*next)
		add_hex(record, (const u8 *)name, strlen(name));
	else
		audit_log_format(record, "\"%s\"", name);
}

/* If there is no room for the record, the audit system deals with that as its admin has set. */
static void write_record(const struct reader *reader, const u8 *bytes, size_t count)
{
	struct audit_buffer *record = audit_log_start(NULL, GFP_KERNEL, AUDIT_TTY);

	if (!record)
		return;
	audit_log_format(record, "tty pid=%u uid=%u auid=%u ses=%u major=%u minor=%u comm=",
			 reader->pid, reader->uid, reader->loginuid, reader->session,
			 MAJOR(reader->device), MINOR(reader->device));
	add_name(record, reader->name);
	audit_log_format(record, " data=");
	add_hex(record, bytes, count);
	audit_log_end(record);
}

static void write_batch(struct nring_audit *audit)
{
	if (!audit->count)
		return;
	write_record(&audit->reader, audit->bytes, audit->count);
	memzero_explicit(audit->bytes, audit->count);
	audit->count = 0;
}

static void batch_work(struct work_struct *work)
{
	struct nring_audit *audit = container_of(to_delayed_work(work), struct nring_audit, work);

	mutex_lock(&audit->lock);
	write_batch(audit);
	mutex_unlock(&audit->lock);
}

static struct nring_audit *new_audit(void)
{
	struct nring_audit *audit = kzalloc(sizeof(*audit), GFP_KERNEL | __GFP_NOWARN);

	if (audit) {
		mutex_init(&audit->lock);
		INIT_DELAYED_WORK(&audit->work, batch_work);
	}
	return audit;
}

static void add_to_batch(struct nring_audit *audit, const struct reader *reader, const u8 *bytes,
			 size_t count)
{
	mutex_lock(&audit->lock);
	if (count > BATCH_SIZE - audit->count || memcmp(reader, &audit->reader, sizeof(*reader)))
		write_batch(audit);
	audit->reader = *reader;
	memcpy(audit->bytes + audit->count, bytes, count);
	audit->count += count;
	if (bytes[count - 1] == '\n' || bytes[count - 1] == '\r')
		write_batch(audit);
	else
		queue_delayed_work(nring_compat_unbound_wq(), &audit->work, BATCH_PATIENCE);
	mutex_unlock(&audit->lock);
}

/* An audited process is about to be given @bytes. The caller allows one such call at a time. */
void nring_audit_read(struct nring_audit **audit, struct tty_struct *tty, tcflag_t lflag,
		      const u8 *bytes, size_t count)
{
	struct reader reader = {
		.pid = task_pid_nr(current),
		.uid = from_kuid(&init_user_ns, current_uid()),
		.loginuid = from_kuid(&init_user_ns, audit_get_loginuid(current)),
		.session = audit_get_sessionid(current),
		.device = tty_devnum(tty),
		.canonical = lflag & ICANON,
	};

	if (!count || !audit_enabled)
		return;
	if ((lflag & (ICANON | ECHO)) == ICANON &&
	    !(READ_ONCE(current->signal->audit_tty) & AUDIT_TTY_LOG_PASSWD))
		return;

	get_task_comm(reader.name, current);
	if (!*audit)
		*audit = new_audit();
	/* Want of memory is no way to escape the record. */
	if (*audit && count <= BATCH_SIZE)
		add_to_batch(*audit, &reader, bytes, count);
	else
		write_record(&reader, bytes, count);
}

void nring_audit_end(struct nring_audit *audit)
{
	if (!audit)
		return;
	cancel_delayed_work_sync(&audit->work);
	write_batch(audit);
	kfree(audit);
}
