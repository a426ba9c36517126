// SPDX-License-Identifier: GPL-2.0
/* Loads and unloads the module, which is read from the host only once. */
#include <fcntl.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <unistd.h>

#include "fatal.h"
#include "port.h"
#include "system.h"

static struct bytes read_image(void)
{
	const char *path = getenv("N_RING_KO");
	FILE *file = path ? fopen(path, "r") : NULL;
	struct stat status;
	char *data;
	size_t len;

	if (!file)
		fatal("$N_RING_KO must name the module");
	MUST(fstat(fileno(file), &status));
	data = malloc(status.st_size);
	len = fread(data, 1, status.st_size, file);
	fclose(file);
	return bytes_of(data, len);
}

bool module_is_loaded(void)
{
	return !access("/sys/module/" N_RING_NAME, F_OK);
}

void module_load(const char *parameters)
{
	static struct bytes image;

	if (!image.len)
		image = read_image();
	MUST(TEMP_FAILURE_RETRY(syscall(SYS_init_module, image.data, image.len, parameters)));
}

/* Both names end in their NUL, and are as long as each other. */
static void rename_in(struct bytes image, const char *from, const char *to)
{
	size_t size = strlen(from) + 1;
	char *found;

	while ((found = memmem(image.data, image.len, from, size)))
		memcpy(found, to, size);
}

void module_load_twin(const char *parameters)
{
	struct bytes image = read_image();

	rename_in(image, N_RING_NAME, TWIN_NAME);
	rename_in(image, "nring_port", "ntwin_port");
	MUST(TEMP_FAILURE_RETRY(syscall(SYS_init_module, image.data, image.len, parameters)));
}

bool module_unload_twin(void)
{
	return !syscall(SYS_delete_module, TWIN_NAME, O_NONBLOCK);
}

bool module_unload(void)
{
	return !syscall(SYS_delete_module, N_RING_NAME, O_NONBLOCK);
}
