// SPDX-License-Identifier: GPL-2.0
#include <fcntl.h>
#include <signal.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

#include "call.h"
#include "fatal.h"
#include "session.h"
#include "wait.h"

static long sleeps_so_far(void)
{
	struct rusage usage;

	getrusage(RUSAGE_SELF, &usage);
	return usage.ru_nvcsw;
}

static void make_call(struct call *call, int fd, const char *output, size_t size)
{
	/* Take the page faults now: they would count as time and as sleeps. */
	if (output)
		memcpy(call->data, output, size);
	else
		memset(call->data, 0, size);
	call->result = output ? write(-1, "", 0) : read(-1, call->data, 0);
	call->start_ns = now_ns();
	call->sleeps = -sleeps_so_far();

	__atomic_store_n(&call->started, true, __ATOMIC_RELEASE);
	call->start_ns = now_ns();
	call->result = output ? write(fd, call->data, size) : read(fd, call->data, size);
	call->error = errno;
	call->end_ns = now_ns();
	call->sleeps += sleeps_so_far();
	__atomic_store_n(&call->returned, true, __ATOMIC_RELEASE);
}

static int blocking_descriptor(struct port *port)
{
	if (port->kind != PORT_PTY_MASTER)
		return port_reopen(port, 0);
	MUST(fcntl(port->fd, F_SETFL, 0));
	return port->fd;
}

static struct call *start_call(struct port *port, const char *output, size_t size)
{
	struct call *call = mmap(NULL, sizeof(*call) + size, PROT_READ | PROT_WRITE,
				 MAP_SHARED | MAP_ANONYMOUS, -1, 0);
	pid_t pid;

	if (call == MAP_FAILED)
		fatal("mapping %zu bytes", size);
	pid = fork_tied();
	if (!pid) {
		close(port->far);
		signal_catch(SIGUSR1, 0);
		signal_catch(SIGUSR2, SA_RESTART);
		make_call(call, blocking_descriptor(port), output, size);
		_exit(0);
	}
	call->pid = pid;
	if (!EVENTUALLY(__atomic_load_n(&call->started, __ATOMIC_ACQUIRE)))
		fatal("the child never started");
	wait_until_asleep(pid);
	return call;
}

struct call *call_read(struct port *port, size_t size)
{
	return start_call(port, NULL, size);
}

struct call *call_write(struct port *port, struct bytes output)
{
	return start_call(port, output.data, output.len);
}

bool call_is_blocked(struct call *call)
{
	return wait_until_asleep(call->pid) && !__atomic_load_n(&call->returned, __ATOMIC_ACQUIRE);
}

ssize_t call_result(struct call *call)
{
	if (!EVENTUALLY(__atomic_load_n(&call->returned, __ATOMIC_ACQUIRE)))
		fatal("the call never returned");
	if (call->pid)
		child_wait(call->pid);
	call->pid = 0;
	return call->result < 0 ? -call->error : call->result;
}

bool call_returns(struct call *call, struct bytes want)
{
	ssize_t result = call_result(call);

	if (result < 0)
		fprintf(stderr, "# blocking read: %s\n", strerror(-result));
	return result >= 0 && bytes_match("blocking read", bytes_of(call->data, result), want);
}
