// SPDX-License-Identifier: GPL-2.0
/*
 * A Modbus RTU server, at address 1, with 100 holding registers. It never works
 * out how long a request should be: each read() is one request.
 *
 *	stty -F /dev/ttyS1 19200 raw -echo parenb clocal
 *	ringctl attach /dev/ttyS1 --frame-gap modbus --background
 *	modbus_server /dev/ttyS1
 */
#include <err.h>
#include <fcntl.h>
#include <stdint.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <linux/n_ring.h>

#define ADDRESS		1
#define BROADCAST	0
#define REGISTERS	100
#define FRAME_MAX	256

enum function { READ_REGISTERS = 3, WRITE_REGISTER = 6, WRITE_REGISTERS = 16 };
enum exception { BAD_FUNCTION = 1, BAD_ADDRESS = 2, BAD_VALUE = 3 };

/* Kept as on the wire: high byte first. */
static uint8_t registers[REGISTERS][2];

static uint16_t crc16(const uint8_t *bytes, size_t length)
{
	uint16_t crc = 0xffff;

	while (length--) {
		crc ^= *bytes++;
		for (int bit = 0; bit < 8; bit++)
			crc = crc >> 1 ^ (crc & 1 ? 0xa001 : 0);
	}
	return crc;
}

static size_t refuse(uint8_t *frame, enum exception exception)
{
	frame[1] |= 0x80;
	frame[2] = exception;
	return 3;
}

/* Turns a request into its reply. Neither length counts the CRC. */
static size_t answer(uint8_t *frame, size_t length)
{
	size_t first = frame[2] << 8 | frame[3];
	size_t count = frame[4] << 8 | frame[5];

	switch (frame[1]) {
	case READ_REGISTERS:
		if (length != 6 || count < 1 || count > 125)
			return refuse(frame, BAD_VALUE);
		if (first + count > REGISTERS)
			return refuse(frame, BAD_ADDRESS);
		frame[2] = 2 * count;
		memcpy(frame + 3, registers + first, 2 * count);
		return 3 + 2 * count;
	case WRITE_REGISTER:
		if (length != 6)
			return refuse(frame, BAD_VALUE);
		if (first >= REGISTERS)
			return refuse(frame, BAD_ADDRESS);
		memcpy(registers + first, frame + 4, 2);
		return 6;
	case WRITE_REGISTERS:
		if (count < 1 || length != 7 + 2 * count || frame[6] != 2 * count)
			return refuse(frame, BAD_VALUE);
		if (first + count > REGISTERS)
			return refuse(frame, BAD_ADDRESS);
		memcpy(registers + first, frame + 7, 2 * count);
		return 6;
	default:
		return refuse(frame, BAD_FUNCTION);
	}
}

static void serve_one(int fd)
{
	static uint8_t frame[FRAME_MAX];
	ssize_t length = read(fd, frame, sizeof(frame));
	struct n_ring_frame_info info;
	uint16_t crc;

	if (length <= 0 || ioctl(fd, N_RING_GET_FRAME_INFO, &info))
		errx(1, "no frame: the port was hung up, or is not in raw mode");

	/* The CRC of a frame that ends in its right CRC is zero. It settles any doubt of timing. */
	if ((info.flags & ~N_RING_FRAME_UNCERTAIN) || info.length > FRAME_MAX || length < 4 ||
	    crc16(frame, length))
		return;
	if (frame[0] != ADDRESS && frame[0] != BROADCAST)
		return;

	length = answer(frame, length - 2);
	crc = crc16(frame, length);
	frame[length++] = crc;
	frame[length++] = crc >> 8;
	if (frame[0] != BROADCAST && write(fd, frame, length) != length)
		err(1, "write");
}

int main(int argc, char **argv)
{
	struct n_ring_settings settings;
	int fd;

	if (argc != 2)
		errx(2, "usage: modbus_server DEVICE");
	fd = open(argv[1], O_RDWR | O_NOCTTY);
	if (fd < 0)
		err(1, "%s", argv[1]);
	if (ioctl(fd, N_RING_GET_SETTINGS, &settings) || !settings.frame_gap_us)
		errx(1, "no frames; first: ringctl attach %s --frame-gap modbus", argv[1]);

	for (;;)
		serve_one(fd);
}
