// SPDX-License-Identifier: GPL-2.0
/*
 * Plays a PL2303 adapter behind FunctionFS, for qemu/device. A pty stands for
 * the far end of its cable. It goes into the background once it can be plugged in.
 *
 * usage: pl2303 FUNCTIONFS-DIRECTORY LINK-TO-MAKE
 */
#include <err.h>
#include <errno.h>
#include <fcntl.h>
#include <pthread.h>
#include <pty.h>
#include <stdlib.h>
#include <unistd.h>

#include <linux/usb/functionfs.h>

#define FULL_SPEED_PACKET	64
#define HIGH_SPEED_PACKET	512
#define STATE_MESSAGE		10

struct interface {
	struct usb_interface_descriptor interface;
	struct usb_endpoint_descriptor_no_audio state, out, in;
} __attribute__((packed));

#define ENDPOINT(address, type, packet, interval) {			\
	.bLength = USB_DT_ENDPOINT_SIZE,				\
	.bDescriptorType = USB_DT_ENDPOINT,				\
	.bEndpointAddress = (address),					\
	.bmAttributes = (type),						\
	.wMaxPacketSize = (packet),					\
	.bInterval = (interval),					\
}

#define INTERFACE(packet) {						\
	{								\
		.bLength = USB_DT_INTERFACE_SIZE,			\
		.bDescriptorType = USB_DT_INTERFACE,			\
		.bNumEndpoints = 3,					\
		.bInterfaceClass = USB_CLASS_VENDOR_SPEC,		\
	},								\
	ENDPOINT(USB_DIR_IN | 1, USB_ENDPOINT_XFER_INT, STATE_MESSAGE, 4), \
	ENDPOINT(USB_DIR_OUT | 2, USB_ENDPOINT_XFER_BULK, packet, 0),	\
	ENDPOINT(USB_DIR_IN | 3, USB_ENDPOINT_XFER_BULK, packet, 0),	\
}

/* Guests are little-endian, as USB is. */
static const struct {
	struct usb_functionfs_descs_head_v2 head;
	__le32 counts[2];
	struct interface speeds[2];
} __attribute__((packed)) descriptors = {
	.head.magic = FUNCTIONFS_DESCRIPTORS_MAGIC_V2,
	.head.length = sizeof(descriptors),
	.head.flags = FUNCTIONFS_HAS_FS_DESC | FUNCTIONFS_HAS_HS_DESC | FUNCTIONFS_ALL_CTRL_RECIP,
	.counts = { 4, 4 },
	.speeds = { INTERFACE(FULL_SPEED_PACKET), INTERFACE(HIGH_SPEED_PACKET) },
};

static const struct usb_functionfs_strings_head no_strings = {
	.magic = FUNCTIONFS_STRINGS_MAGIC,
	.length = sizeof(no_strings),
};

struct direction {
	int from, to;
};

static int open_endpoint(const char *name)
{
	int fd = open(name, O_RDWR);

	if (fd < 0)
		err(1, "%s", name);
	return fd;
}

/* A transfer that unplugging cuts short is lost, and the next waits for a plug. */
static void *carry(void *argument)
{
	const struct direction *direction = argument;
	char packet[HIGH_SPEED_PACKET];

	for (;;) {
		ssize_t len = read(direction->from, packet, sizeof(packet));

		if (len > 0 && write(direction->to, packet, len) < 0 && errno != ESHUTDOWN)
			warn("write");
	}
	return NULL;
}

/* The driver is content if every request succeeds, and reads as zeros. */
static void answer_requests(int control)
{
	static const char zeros[256];
	struct usb_functionfs_event event;
	char ignored[sizeof(zeros)];

	for (;;) {
		const struct usb_ctrlrequest *request = &event.u.setup;
		ssize_t len = read(control, &event, sizeof(event));

		if (len != sizeof(event) || event.type != FUNCTIONFS_SETUP)
			continue;
		len = request->wLength < sizeof(zeros) ? request->wLength : sizeof(zeros);
		if (request->bRequestType & USB_DIR_IN)
			len = write(control, zeros, len);
		else
			len = read(control, ignored, len);
	}
}

int main(int argc, char **argv)
{
	struct direction to_host, from_host;
	int control, master, slave;
	struct termios raw = {};
	pthread_t thread;

	if (argc != 3)
		errx(2, "usage: pl2303 FUNCTIONFS-DIRECTORY LINK-TO-MAKE");
	if (chdir(argv[1]))
		err(1, "%s", argv[1]);
	control = open_endpoint("ep0");
	if (write(control, &descriptors, sizeof(descriptors)) < 0 ||
	    write(control, &no_strings, sizeof(no_strings)) < 0)
		err(1, "describing the adapter");

	/* The slave stays open, so that the master never hangs up. */
	cfmakeraw(&raw);
	if (openpty(&master, &slave, NULL, &raw, NULL) || symlink(ptsname(master), argv[2]))
		err(1, "%s", argv[2]);
	from_host = (struct direction){ open_endpoint("ep2"), master };
	to_host = (struct direction){ master, open_endpoint("ep3") };

	if (daemon(0, 0) || pthread_create(&thread, NULL, carry, &from_host) ||
	    pthread_create(&thread, NULL, carry, &to_host))
		err(1, "starting");
	answer_requests(control);
}
