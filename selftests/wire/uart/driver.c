// SPDX-License-Identifier: GPL-2.0
/* A timer stands for the interrupt line that both ports share. */
#include <linux/module.h>
#include <linux/platform_device.h>
#include <linux/serial.h>
#include <linux/tty_flip.h>

#include "compat.h"
#include "driver.h"

#define BAUD_MAX	4000000

struct uart_port paced_ports[CHIPS];

/* Under each port's lock. */
static struct {
	bool open;
	bool sending;
	u8 far_lines;
} states[CHIPS];

static struct platform_device *parent;
static struct hrtimer interrupt;
/* A modem line has changed; under wire.lock. */
static bool lines_changed;

static struct chip *chip_of(const struct uart_port *port)
{
	return &wire.chips[port->line];
}

unsigned long paced_enter(void)
{
	unsigned long flags;

	spin_lock_irqsave(&wire.lock, flags);
	wire_run();
	return flags;
}

void paced_leave(unsigned long flags)
{
	u64 next_ns;

	wire_run();
	next_ns = lines_changed ? wire.now_ns : wire_next_ns();
	if (next_ns != U64_MAX)
		hrtimer_start(&interrupt, ns_to_ktime(next_ns), HRTIMER_MODE_ABS);
	spin_unlock_irqrestore(&wire.lock, flags);
}

/* The serial core's queue became a kfifo in Linux 6.10. */
#ifdef uart_circ_empty
static bool take_queued(struct uart_port *port, u8 *byte)
{
	struct circ_buf *queue = &port->state->xmit;

	if (uart_circ_empty(queue))
		return false;
	*byte = queue->buf[queue->tail];
	uart_xmit_advance(port, 1);
	return true;
}

static unsigned int queued(struct uart_port *port)
{
	return uart_circ_chars_pending(&port->state->xmit);
}
#else
static bool take_queued(struct uart_port *port, u8 *byte)
{
	return uart_fifo_get(port, byte);
}

static unsigned int queued(struct uart_port *port)
{
	return kfifo_len(&port->state->port.xmit_fifo);
}
#endif

/* Fills the transmit FIFO once it is half empty. Returns whether to wake writers. */
static bool transmit(struct uart_port *port)
{
	struct chip *chip = chip_of(port);
	u32 size = min_t(u32, chip->tx_fifo, FIFO_MAX);
	u8 byte;

	if (!states[port->line].sending || kfifo_len(&chip->tx) > size / 2)
		return false;
	if (port->x_char) {
		kfifo_put(&chip->tx, port->x_char);
		port->x_char = 0;
		port->icount.tx++;
	}
	while (!uart_tx_stopped(port) && kfifo_len(&chip->tx) < size && take_queued(port, &byte))
		kfifo_put(&chip->tx, byte);
	states[port->line].sending = !uart_tx_stopped(port) && queued(port);
	return queued(port) < WAKEUP_CHARS;
}

static void insert(struct uart_port *port, u16 entry)
{
	u8 flag = TTY_NORMAL;

	port->icount.rx++;
	port->icount.brk += !!(entry & RX_BREAK);
	port->icount.frame += !!(entry & RX_GARBLED);
	if (entry & port->read_status_mask)
		flag = entry & RX_BREAK ? TTY_BREAK : TTY_FRAME;
	uart_insert_char(port, entry, 0, entry & 0xff, flag);
}

/* Empties the receive FIFO if it asks for that. Returns whether it did. */
static bool receive(struct uart_port *port)
{
	struct chip *chip = chip_of(port);
	u16 entry;

	if (chip_interrupt_ns(chip) > wire.now_ns)
		return false;
	while (kfifo_get(&chip->rx, &entry))
		insert(port, entry);
	if (chip->overrun) {
		port->icount.overrun++;
		tty_insert_flip_char(&port->state->port, 0, TTY_OVERRUN);
	}
	chip->overrun = false;
	return true;
}

static void serve(struct uart_port *port)
{
	unsigned long flags = paced_enter();
	u8 lines = chip_far(chip_of(port))->lines;
	u8 changed = lines ^ states[port->line].far_lines;
	bool received = receive(port);
	bool has_room = transmit(port);

	paced_leave(flags);
	states[port->line].far_lines = lines;
	if (received)
		tty_flip_buffer_push(&port->state->port);
	if (has_room)
		uart_write_wakeup(port);
	if (changed & TIOCM_DTR)
		uart_handle_dcd_change(port, lines & TIOCM_DTR);
	if (changed & TIOCM_RTS)
		uart_handle_cts_change(port, lines & TIOCM_RTS);
	if (changed)
		wake_up_interruptible(&port->state->port.delta_msr_wait);
}

static enum hrtimer_restart interrupted(struct hrtimer *timer)
{
	unsigned long flags = paced_enter();
	struct uart_port *port;

	lines_changed = false;
	paced_leave(flags);
	for (port = paced_ports; port < paced_ports + CHIPS; port++) {
		spin_lock_irqsave(&port->lock, flags);
		if (states[port->line].open)
			serve(port);
		spin_unlock_irqrestore(&port->lock, flags);
	}
	return HRTIMER_NORESTART;
}

static unsigned int paced_tx_empty(struct uart_port *port)
{
	unsigned long flags = paced_enter();
	bool busy = chip_of(port)->shifter.busy;

	paced_leave(flags);
	return busy ? 0 : TIOCSER_TEMT;
}

static void paced_set_mctrl(struct uart_port *port, unsigned int mctrl)
{
	unsigned long flags = paced_enter();

	chip_set_lines(chip_of(port), mctrl & (TIOCM_DTR | TIOCM_RTS));
	lines_changed = true;
	paced_leave(flags);
}

/* A null-modem cable. */
static unsigned int paced_get_mctrl(struct uart_port *port)
{
	u8 lines = READ_ONCE(chip_far(chip_of(port))->lines);

	return (lines & TIOCM_DTR ? TIOCM_DSR | TIOCM_CAR : 0) | (lines & TIOCM_RTS ? TIOCM_CTS : 0);
}

static void paced_start_tx(struct uart_port *port)
{
	unsigned long flags = paced_enter();
	bool has_room;

	states[port->line].sending = true;
	has_room = transmit(port);
	paced_leave(flags);
	if (has_room)
		uart_write_wakeup(port);
}

static void paced_stop_tx(struct uart_port *port)
{
	states[port->line].sending = port->x_char;
}

static void paced_stop_rx(struct uart_port *port)
{
	unsigned long flags = paced_enter();

	chip_of(port)->receiving = false;
	kfifo_reset(&chip_of(port)->rx);
	paced_leave(flags);
}

/* A DMA transfer can be called off. What is in a FIFO cannot. */
static void paced_flush_buffer(struct uart_port *port)
{
	unsigned long flags = paced_enter();

	if (chip_of(port)->tx_fifo > port->fifosize)
		kfifo_reset(&chip_of(port)->tx);
	paced_leave(flags);
}

static void paced_break_ctl(struct uart_port *port, int on)
{
	unsigned long flags = paced_enter();

	chip_set_break(chip_of(port), on);
	paced_leave(flags);
}

static void set_open(struct uart_port *port, bool open)
{
	struct chip *chip = chip_of(port);
	unsigned long flags;

	spin_lock_irq(&port->lock);
	flags = paced_enter();
	states[port->line].open = open;
	states[port->line].sending = false;
	states[port->line].far_lines = chip_far(chip)->lines;
	chip->receiving = open;
	chip->overrun = false;
	kfifo_reset(&chip->rx);
	kfifo_reset(&chip->tx);
	paced_leave(flags);
	spin_unlock_irq(&port->lock);
}

static int paced_startup(struct uart_port *port)
{
	set_open(port, true);
	return 0;
}

static void paced_shutdown(struct uart_port *port)
{
	set_open(port, false);
}

static void paced_set_termios(struct uart_port *port, struct ktermios *termios,
			      const struct ktermios *old)
{
	unsigned int baud = uart_get_baud_rate(port, termios, old, 0, BAUD_MAX) ?: 9600;
	tcflag_t iflag = termios->c_iflag;
	unsigned long flags;

	spin_lock_irq(&port->lock);
	uart_update_timeout(port, termios->c_cflag, baud);
	port->read_status_mask = (iflag & INPCK ? RX_GARBLED : 0) |
				 (iflag & (IGNBRK | BRKINT | PARMRK) ? RX_BREAK : 0);
	port->ignore_status_mask = (iflag & IGNPAR ? RX_GARBLED : 0) |
				   (iflag & IGNBRK ? RX_BREAK : 0);
	flags = paced_enter();
	chip_of(port)->baud = baud;
	chip_of(port)->cflag = termios->c_cflag;
	paced_leave(flags);
	spin_unlock_irq(&port->lock);
}

static const char *paced_type(struct uart_port *port)
{
	return KBUILD_MODNAME;
}

static const struct uart_ops paced_ops = {
	.tx_empty = paced_tx_empty,
	.set_mctrl = paced_set_mctrl,
	.get_mctrl = paced_get_mctrl,
	.start_tx = paced_start_tx,
	.stop_tx = paced_stop_tx,
	.stop_rx = paced_stop_rx,
	.flush_buffer = paced_flush_buffer,
	.break_ctl = paced_break_ctl,
	.startup = paced_startup,
	.shutdown = paced_shutdown,
	.set_termios = paced_set_termios,
	.type = paced_type,
};

static struct uart_driver paced_driver = {
	.owner = THIS_MODULE,
	.driver_name = KBUILD_MODNAME,
	.dev_name = "ttyW",
	.nr = CHIPS,
};

static void remove_ports(unsigned int count)
{
	while (count--)
		uart_remove_one_port(&paced_driver, &paced_ports[count]);
	hrtimer_cancel(&interrupt);
	uart_unregister_driver(&paced_driver);
}

static int add_ports(void)
{
	int ret = uart_register_driver(&paced_driver);
	unsigned int line;

	for (line = 0; !ret && line < CHIPS; line++) {
		struct uart_port *port = &paced_ports[line];

		port->dev = &parent->dev;
		port->line = line;
		port->ops = &paced_ops;
		port->iotype = UPIO_MEM;
		port->uartclk = 16 * BAUD_MAX;
		ret = uart_add_one_port(&paced_driver, port);
		if (ret)
			remove_ports(line);
	}
	return ret;
}

int paced_driver_init(void)
{
	int ret;

	nring_compat_timer_setup(&interrupt, interrupted);
	parent = platform_device_register_simple(KBUILD_MODNAME, PLATFORM_DEVID_NONE, NULL, 0);
	if (IS_ERR(parent))
		return PTR_ERR(parent);
	ret = add_ports();
	if (ret)
		platform_device_unregister(parent);
	return ret;
}

void paced_driver_exit(void)
{
	remove_ports(CHIPS);
	platform_device_unregister(parent);
}
