// SPDX-License-Identifier: GPL-2.0
/* Gathering what an audited process reads, and writing it as records. */
#include <linux/cred.h>
#include <linux/slab.h>
#include <linux/workqueue.h>

#include "../compat.h"
#include "audit.h"

/* Bytes of input in a record. The audit daemon takes twice that in hex, and little more. */
#define RECORD_SIZE	4096
/* A module hears nothing of a process's end, so a record cannot wait for that. */
#define RECORD_TIMEOUT	(2 * HZ)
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
 * struct nring_audit - an open record, so that a command typed key by key is one
 * @lock: guards all below
 * @work: ends a record that has waited long enough
 * @reader: whose it is
 * @record: or NULL
 * @count: the bytes of input in it
 */
struct nring_audit {
	struct mutex lock;	/* after the port's tail_lock */
	struct delayed_work work;
	struct reader reader;
	struct audit_buffer *record;
	size_t count;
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

/*
 * The audit system judges its filters by the task that begins a record, so that
 * must be the reader. NULL if they exclude it, or if there is no room, which the
 * audit system deals with as its admin has set.
 */
static struct audit_buffer *begin_record(const struct reader *reader)
{
	struct audit_buffer *record = audit_log_start(NULL, GFP_KERNEL, AUDIT_TTY);

	if (!record)
		return NULL;
	audit_log_format(record, "tty pid=%u uid=%u auid=%u ses=%u major=%u minor=%u comm=",
			 reader->pid, reader->uid, reader->loginuid, reader->session,
			 MAJOR(reader->device), MINOR(reader->device));
	add_name(record, reader->name);
	audit_log_format(record, " data=");
	return record;
}

static void end_record(struct nring_audit *audit)
{
	if (audit->record)
		audit_log_end(audit->record);
	audit->record = NULL;
	audit->count = 0;
}

static void record_work(struct work_struct *work)
{
	struct nring_audit *audit = container_of(to_delayed_work(work), struct nring_audit, work);

	mutex_lock(&audit->lock);
	end_record(audit);
	mutex_unlock(&audit->lock);
}

static struct nring_audit *new_audit(void)
{
	struct nring_audit *audit = kzalloc(sizeof(*audit), GFP_KERNEL | __GFP_NOWARN);

	if (audit) {
		mutex_init(&audit->lock);
		INIT_DELAYED_WORK(&audit->work, record_work);
	}
	return audit;
}

static void add_input(struct nring_audit *audit, const struct reader *reader, const u8 *bytes,
		      size_t count)
{
	if (audit->count + count > RECORD_SIZE || memcmp(reader, &audit->reader, sizeof(*reader)))
		end_record(audit);
	audit->reader = *reader;
	if (!audit->record)
		audit->record = begin_record(reader);
	if (!audit->record)
		return;
	add_hex(audit->record, bytes, count);
	audit->count += count;
	if (bytes[count - 1] == '\n' || bytes[count - 1] == '\r')
		end_record(audit);
}

/* Want of memory is no way to escape the record. */
static noinline void record_alone(const struct reader *reader, const u8 *bytes, size_t count)
{
	struct nring_audit audit = {};

	add_input(&audit, reader, bytes, count);
	end_record(&audit);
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
	if (!*audit) {
		record_alone(&reader, bytes, count);
		return;
	}
	mutex_lock(&(*audit)->lock);
	add_input(*audit, &reader, bytes, count);
	if ((*audit)->record)
		queue_delayed_work(nring_compat_unbound_wq(), &(*audit)->work, RECORD_TIMEOUT);
	mutex_unlock(&(*audit)->lock);
}

void nring_audit_end(struct nring_audit *audit)
{
	if (!audit)
		return;
	cancel_delayed_work_sync(&audit->work);
	end_record(audit);
	kfree(audit);
}
