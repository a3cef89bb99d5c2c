// SPDX-License-Identifier: GPL-2.0-only
/* An SPI controller: a message takes its time on the wire, and no CPU unless it polls. */

#include <linux/delay.h>
#include <linux/kasan-checks.h>
#include <linux/math64.h>
#include <linux/mm.h>
#include <linux/sched/task_stack.h>
#include <linux/spi/spi-mem.h>
#include <linux/spi/spi.h>

#include "../faults.h"
#include "spi.h"

#define MAX_BURSTS	4
#define MAX_TRACED	40	/* bytes: every command, and few pixels */
#define POLL_US		5
/* Real drivers busy-wait for a message this short, as a timer would take longer. */
#define SHORT_NS	10000
#define FASTEST_HZ	100000000
/* A pause this short is caused by the driver, and counts as time on the bus. */
#define BUSY_GAP_NS	50000

static struct slot *spi_slot(void)
{
	return &board_slots[SLOT_SPI];
}

static size_t spi_limit(struct spi_device *spi)
{
	return spi_slot()->knobs.max_transfer ?: SIZE_MAX;
}

static void check_buffer(struct slot *slot, const void *buffer, size_t size)
{
	if (!buffer)
		return;

	kasan_check_read(buffer, size);
	if (is_vmalloc_addr(buffer) || !virt_addr_valid(buffer) || object_is_on_stack(buffer))
		slot_violate(slot, "a buffer that is not fit for DMA");
	if (size > spi_limit(NULL))
		slot_violate(slot, "a transfer of %zu bytes", size);
}

/* Returns when the last bit will have gone. The first @transfers bursts each cost transfer_us. */
ktime_t spi_wire_start(ktime_t now, struct spi_burst *bursts, unsigned int count,
		       unsigned int transfers)
{
	const struct knobs *knobs = &spi_slot()->knobs;
	ktime_t end = ktime_add_us(now, knobs->pause_us);
	unsigned int i;

	spi_slot()->stats.transfers += transfers;
	for (i = 0; i < count; i++) {
		struct spi_burst *burst = &bursts[i];
		u64 bits = burst->word_bits == 9 ? burst->size / 2 * 9 : burst->size * 8;

		if (i < transfers)
			end = ktime_add_us(end, knobs->transfer_us);
		burst->hz = min_not_zero(burst->hz, knobs->clock_hz);
		burst->start = end;
		end += div_u64(bits * NSEC_PER_SEC, burst->hz * burst->lines);
	}

	return end;
}

/* For the demo's waveforms. */
static void trace(struct slot *slot, const struct spi_burst *bursts, unsigned int count,
		  ktime_t end)
{
	const struct spi_burst *burst;
	size_t i;

	for (burst = bursts; burst < bursts + count; burst++)
		if (!burst->tx || burst->lines != 1 || burst->word_bits != 8 ||
		    burst->size > MAX_TRACED)
			return;

	slot_event_at(slot, bursts->start, "cs_n", 0);
	for (burst = bursts; burst < bursts + count; burst++)
		for (i = 0; i < burst->size; i++)
			slot_event_at(slot, burst->start + i * 8 * (NSEC_PER_SEC / burst->hz),
				      "byte", ((const u8 *)burst->tx)[i]);
	slot_event_at(slot, end, "cs_n", 1);
}

void spi_wire_end(struct slot *slot, const struct spi_burst *bursts, unsigned int count,
		  ktime_t start, ktime_t end)
{
	struct stats *stats = &slot->stats;

	spin_lock(&slot->lock);
	trace(slot, bursts, count, end);
	if (slot->type)
		co5300_model_spi(slot, bursts, count);

	stats->bus_ns += end - (start - stats->last_bit < BUSY_GAP_NS ? stats->last_bit : start);
	stats->last_bit = end;
	spin_unlock(&slot->lock);
}

/* Buffers are read at the end, so that one reused too early shows in the picture. */
static int run_bursts(struct spi_device *spi, struct spi_burst *bursts, unsigned int count,
		      bool one_operation)
{
	ktime_t start = ktime_get_boottime(), end;
	struct slot *slot = spi_slot() + spi_get_chipselect(spi, 0);
	const struct knobs *knobs = &spi_slot()->knobs;
	int fault = board_fault("spi");
	unsigned int i;

	if (fault && !board_faults.arrives)
		return fault;
	if (bursts->hz < knobs->least_hz)
		return -EINVAL;
	for (i = 0; knobs->one_clock && i < count; i++)
		bursts[i].hz = spi->max_speed_hz;

	end = spi_wire_start(start, bursts, count, one_operation ? 1 : count);
	while (knobs->polls && ktime_get_boottime() < end)
		udelay(POLL_US);
	if (end - start < SHORT_NS)
		ndelay(end - start);
	else
		board_sleep_until(end);

	/* An operation's header goes through registers. */
	spin_lock(&slot->lock);
	for (i = one_operation; i < count; i++)
		check_buffer(slot, bursts[i].tx ?: bursts[i].rx, bursts[i].size);
	spin_unlock(&slot->lock);

	spi_wire_end(slot, bursts, count, start, end);

	return fault;
}

static int spi_run_message(struct spi_controller *ctlr, struct spi_message *msg)
{
	struct spi_burst bursts[MAX_BURSTS];
	struct spi_transfer *xfer;
	unsigned int count = 0;

	msg->status = 0;
	list_for_each_entry(xfer, &msg->transfers, transfer_list) {
		if (count == MAX_BURSTS) {
			msg->status = -EMSGSIZE;
			break;
		}

		bursts[count++] = (struct spi_burst) {
			.hz = xfer->speed_hz,
			.lines = xfer->tx_buf ? xfer->tx_nbits : xfer->rx_nbits,
			.word_bits = xfer->bits_per_word,
			.tx = xfer->tx_buf,
			.rx = xfer->rx_buf,
			.size = xfer->len,
		};
		msg->actual_length += xfer->len;
	}

	if (!msg->status)
		msg->status = run_bursts(msg->spi, bursts, count, false);
	spi_finalize_current_message(ctlr);

	return 0;
}

static int spi_run_op(struct spi_mem *mem, const struct spi_mem_op *op)
{
	u8 header[] = { op->cmd.opcode, op->addr.val >> 16, op->addr.val >> 8, op->addr.val };
	bool reading = op->data.dir == SPI_MEM_DATA_IN;
#ifdef HAVE_SPI_MEM_MAX_FREQ
	u32 hz = op->max_freq;
#else
	u32 hz = mem->spi->max_speed_hz;
#endif
	struct spi_burst bursts[] = {
		{ .hz = hz, .lines = 1, .word_bits = 8, .tx = header, .size = sizeof(header) },
		{ .hz = hz, .lines = op->data.buswidth, .word_bits = 8, .size = op->data.nbytes,
		  .tx = reading ? NULL : op->data.buf.out, .rx = reading ? op->data.buf.in : NULL },
	};

	if (spi_slot()->knobs.writes_on_one_line)
		bursts[1].lines = 1;
	if (op->addr.nbytes != 3 || op->addr.buswidth != 1 || op->dummy.nbytes)
		return -EINVAL;

	return run_bursts(mem->spi, bursts, op->data.nbytes ? 2 : 1, true);
}

static int spi_adjust_op(struct spi_mem *mem, struct spi_mem_op *op)
{
	op->data.nbytes = min_t(size_t, op->data.nbytes, spi_limit(mem->spi));

	return 0;
}

static int spi_set_up(struct spi_device *spi)
{
	return board_fault("spi");
}

static int spi_probe(struct platform_device *pdev)
{
	static const struct spi_controller_mem_ops mem_ops = {
		.adjust_op_size = spi_adjust_op,
		.exec_op = spi_run_op,
	};
	static const struct spi_controller_mem_caps mem_caps = {
#ifdef HAVE_SPI_MEM_MAX_FREQ
		.per_op_freq = true,
#endif
	};
	struct spi_controller *ctlr = devm_spi_alloc_host(&pdev->dev, 0);
	const struct knobs *knobs = &spi_slot()->knobs;

	if (!ctlr)
		return -ENOMEM;

	ctlr->dev.of_node = pdev->dev.of_node;
	ctlr->bus_num = 0;
	ctlr->num_chipselect = 2;
	ctlr->max_speed_hz = FASTEST_HZ;
	ctlr->mode_bits = SPI_MODE_X_MASK | (knobs->no_quad ? 0 : SPI_TX_QUAD);
	ctlr->bits_per_word_mask = SPI_BPW_MASK(8) | (knobs->nine_bit ? SPI_BPW_MASK(9) : 0);
	ctlr->setup = spi_set_up;

	if (knobs->mem_only) {
		ctlr->mem_ops = &mem_ops;
		ctlr->mem_caps = &mem_caps;
	} else {
		ctlr->transfer_one_message = spi_run_message;
		ctlr->max_transfer_size = spi_limit;
	}

	return devm_spi_register_controller(&pdev->dev, ctlr);
}

BOARD_DRIVER(spi);
