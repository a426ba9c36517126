// SPDX-License-Identifier: GPL-2.0
/* Moving bytes from FIFO to FIFO at the speed of the line. */
#include <linux/tty.h>
#include <linux/vmalloc.h>

#include "chip.h"

#define FORMAT	(CSIZE | PARENB | PARODD | CMSPAR)

struct wire wire;

static struct wire_event *events;

static u64 bits_ns(const struct chip *chip, u32 bits)
{
	return div_u64((u64)bits * NSEC_PER_SEC, chip->baud);
}

static struct wire_event event_of(const struct chip *chip, u8 kind, u8 value, u64 start_ns)
{
	return (struct wire_event){
		.start_ns = start_ns, .end_ns = start_ns, .baud = chip->baud, .cflag = chip->cflag,
		.port = chip - wire.chips, .kind = kind, .value = value,
	};
}

static void record(struct wire_event event)
{
	if (kfifo_avail(&wire.record) == 1)
		event.kind = WIRE_LOST;
	kfifo_put(&wire.record, event);
}

static void receive(struct chip *chip, const struct wire_event *event, bool collided)
{
	u16 entry = event->value & (BIT(tty_get_char_size(event->cflag)) - 1);

	if (!chip->receiving)
		return;
	if (event->kind == WIRE_BREAK)
		entry = RX_BREAK;
	else if (collided || event->baud != chip->baud || ((event->cflag ^ chip->cflag) & FORMAT))
		entry = (entry ^ 0xff) | RX_GARBLED;

	if (kfifo_is_empty(&chip->rx))
		chip->rx_first_ns = event->end_ns;
	chip->rx_last_ns = event->end_ns;
	if (kfifo_len(&chip->rx) >= chip->rx_fifo || !kfifo_put(&chip->rx, entry))
		chip->overrun = true;
}

static void deliver(const struct wire_event *event, bool collided)
{
	struct chip *named = &wire.chips[event->port];

	record(*event);
	if (wire.bus || event->played)
		receive(named, event, collided);
	if (wire.bus || !event->played)
		receive(chip_far(named), event, collided);
}

static void shift(struct shifter *shifter, const struct chip *chip, u8 kind, u8 value, u64 start_ns)
{
	*shifter = (struct shifter){ .event = event_of(chip, kind, value, start_ns), .busy = true };
	shifter->event.end_ns += bits_ns(chip, tty_get_frame_size(chip->cflag));
}

static void load_shifters(void)
{
	struct wire_event next;
	struct chip *chip;
	u8 byte;

	for (chip = wire.chips; chip < wire.chips + CHIPS; chip++)
		if (!chip->shifter.busy && kfifo_get(&chip->tx, &byte))
			shift(&chip->shifter, chip, WIRE_BYTE, byte, wire.now_ns);
	if (!wire.player.busy && kfifo_get(&wire.timetable, &next)) {
		shift(&wire.player, &wire.chips[next.port], next.kind, next.value,
		      max(next.start_ns, wire.now_ns));
		wire.player.event.played = true;
	}
}

static struct shifter *const shifters[] = {
	&wire.chips[0].shifter, &wire.chips[1].shifter, &wire.player,
};

static struct shifter *first_to_end(void)
{
	struct shifter *first = NULL;
	int i;

	for (i = 0; i < ARRAY_SIZE(shifters); i++)
		if (shifters[i]->busy && (!first || shifters[i]->event.end_ns < first->event.end_ns))
			first = shifters[i];
	return first;
}

static void finish(struct shifter *done)
{
	int i;

	wire.now_ns = done->event.end_ns;
	done->busy = false;
	for (i = 0; wire.bus && i < ARRAY_SIZE(shifters); i++) {
		if (shifters[i]->busy && shifters[i]->event.start_ns < wire.now_ns) {
			shifters[i]->collided = true;
			done->collided = true;
		}
	}
	deliver(&done->event, done->collided);
}

/* Brings the hardware up to the present. Call it before a change, and after. */
void wire_run(void)
{
	u64 now_ns = ktime_get_ns();
	struct shifter *first;

	for (;;) {
		load_shifters();
		first = first_to_end();
		if (!first || first->event.end_ns > now_ns)
			break;
		finish(first);
	}
	wire.now_ns = now_ns;
}

/* When the receive FIFO raises an interrupt if no more comes, or U64_MAX. */
u64 chip_interrupt_ns(const struct chip *chip)
{
	u64 period_ns = (u64)chip->rx_period_us * NSEC_PER_USEC, due_ns = U64_MAX;

	if (kfifo_is_empty(&chip->rx))
		return due_ns;
	if (kfifo_len(&chip->rx) >= chip->rx_level)
		return chip->rx_last_ns;
	if (chip->rx_timeout_bits)
		due_ns = chip->rx_last_ns + bits_ns(chip, chip->rx_timeout_bits);
	if (period_ns)
		due_ns = min(due_ns, (div64_u64(chip->rx_first_ns, period_ns) + 1) * period_ns);
	return due_ns;
}

/* When something next happens, or U64_MAX. */
u64 wire_next_ns(void)
{
	const struct shifter *first = first_to_end();

	return min3(first ? first->event.end_ns : U64_MAX, chip_interrupt_ns(&wire.chips[0]),
		    chip_interrupt_ns(&wire.chips[1]));
}

void chip_set_lines(struct chip *chip, u8 lines)
{
	if (lines != chip->lines)
		record(event_of(chip, WIRE_LINES, lines, wire.now_ns));
	chip->lines = lines;
}

/* The far end learns of a break when it is over. */
void chip_set_break(struct chip *chip, bool on)
{
	struct wire_event event = event_of(chip, WIRE_BREAK, 0, chip->break_ns);

	event.end_ns = wire.now_ns;
	if (chip->break_ns && !on)
		deliver(&event, false);
	chip->break_ns = on ? chip->break_ns ?: wire.now_ns : 0;
}

int wire_init(void)
{
	size_t size = EVENTS_MAX * sizeof(*events);
	struct chip *chip;

	spin_lock_init(&wire.lock);
	for (chip = wire.chips; chip < wire.chips + CHIPS; chip++) {
		INIT_KFIFO(chip->rx);
		INIT_KFIFO(chip->tx);
		chip->baud = 9600;
		chip->cflag = CS8;
	}
	events = vmalloc(2 * size);
	if (!events)
		return -ENOMEM;
	return kfifo_init(&wire.record, events, size) ?:
	       kfifo_init(&wire.timetable, events + EVENTS_MAX, size);
}

void wire_exit(void)
{
	vfree(events);
}
