// SPDX-License-Identifier: GPL-2.0-only
/* The virtual board's GPIO controller. Only the TE lines can interrupt. */

#include <linux/irq.h>

#include "faults.h"
#include "gpio.h"
#include "models/edp.h"

/* UML uses the numbers below this without telling the allocator. */
#define FIRST_FREE_IRQ	96
#define OLD_EDGE_NS	5000

static int te_irqs;
static unsigned int te_edges[SLOT_COUNT];
static struct hrtimer old_edges[SLOT_COUNT];

static struct slot *line_slot(unsigned int line)
{
	return &board_slots[line / PIN_COUNT];
}

static int line_get(struct gpio_chip *chip, unsigned int line)
{
	unsigned int pin = line % PIN_COUNT;
	struct slot *slot = line_slot(line);
	int ret = board_fault("gpio");

	if (ret)
		return ret;

	spin_lock(&slot->lock);
	if (line == LINE(SLOT_EDP, PIN_HPD))
		ret = edp_model_hpd(slot);
	else
		ret = slot->driven[pin] ? slot->pin[pin] : !!slot->knobs.floating;
	spin_unlock(&slot->lock);

	return ret;
}

static void drive_line(unsigned int line, int value)
{
	slot_set_pin(line_slot(line), line % PIN_COUNT, value);

	if (line % PIN_COUNT == PIN_BRIDGE_EN && !value) {
		slot_run_video(line_slot(line), false);
		slot_set_link(line_slot(line), false);
	}
}

#ifdef HAVE_INT_GPIO_SET
static int line_set(struct gpio_chip *chip, unsigned int line, int value)
{
	drive_line(line, value);

	return 0;
}
#else
static void line_set(struct gpio_chip *chip, unsigned int line, int value)
{
	drive_line(line, value);
}
#endif

static int line_get_direction(struct gpio_chip *chip, unsigned int line)
{
	if (line_slot(line)->knobs.no_direction)
		return -EOPNOTSUPP;

	return line_slot(line)->driven[line % PIN_COUNT] ? GPIO_LINE_DIRECTION_OUT :
							   GPIO_LINE_DIRECTION_IN;
}

static int line_input(struct gpio_chip *chip, unsigned int line)
{
	return board_fault("gpio");
}

static int line_output(struct gpio_chip *chip, unsigned int line, int value)
{
	int ret = board_fault("gpio");

	if (!ret)
		drive_line(line, value);

	return ret;
}

static int line_to_irq(struct gpio_chip *chip, unsigned int line)
{
	if (line % PIN_COUNT != PIN_TE)
		return -ENXIO;

	return board_fault("gpio") ?: te_irqs + line / PIN_COUNT;
}

/* From a timer's interrupt. */
void board_te_edge(struct slot *slot, bool rising)
{
	unsigned int index = slot - board_slots;

	if (rising)
		slot->stats.last_te = ktime_get();
	if (te_irqs && te_edges[index] & (rising ? IRQ_TYPE_EDGE_RISING : IRQ_TYPE_EDGE_FALLING)) {
		slot->stats.te_irqs += board_te_is_enabled(slot);
		generic_handle_irq(te_irqs + index);
	}
}

/* Noise on the line. */
void board_te_glitch(struct slot *slot)
{
	hrtimer_start(&old_edges[slot - board_slots], 0, HRTIMER_MODE_REL);
}
EXPORT_SYMBOL_GPL(board_te_glitch);

bool board_te_is_enabled(struct slot *slot)
{
	return te_irqs && !irqd_irq_disabled(irq_get_irq_data(te_irqs + (slot - board_slots)));
}
EXPORT_SYMBOL_GPL(board_te_is_enabled);

static int te_set_type(struct irq_data *data, unsigned int type)
{
	te_edges[data->irq - te_irqs] = type;

	return 0;
}

static enum hrtimer_restart report_old_edge(struct hrtimer *timer)
{
	generic_handle_irq(te_irqs + (timer - old_edges));

	return HRTIMER_NORESTART;
}

/* As on real boards, an edge that came while the interrupt was disabled is reported later. */
static int te_retrigger(struct irq_data *data)
{
	hrtimer_start(&old_edges[data->irq - te_irqs], OLD_EDGE_NS, HRTIMER_MODE_REL);

	return 1;
}

int board_gpio_add(struct device *dev, struct gpio_chip *chip)
{
	*chip = (struct gpio_chip) {
		.label = dev_name(dev),
		.parent = dev,
		.base = -1,
		.ngpio = SLOT_COUNT * PIN_COUNT,
		.can_sleep = true,
		.get = line_get,
		.set = line_set,
		.get_direction = line_get_direction,
		.direction_input = line_input,
		.direction_output = line_output,
		.to_irq = line_to_irq,
	};

	return gpiochip_add_data(chip, NULL);
}

/* Returns the first of @count interrupts, for generic_handle_irq() to raise. */
int devm_board_irqs(struct device *dev, unsigned int count)
{
	int first = devm_irq_alloc_descs(dev, -1, FIRST_FREE_IRQ, count, NUMA_NO_NODE);
	unsigned int i;

	for (i = 0; first >= 0 && i < count; i++) {
		irq_set_chip_and_handler(first + i, &dummy_irq_chip, handle_simple_irq);
		irq_clear_status_flags(first + i, IRQ_NOREQUEST);
	}

	return first;
}

static void gpio_release(void *chip)
{
	int i;

	for (i = 0; i < SLOT_COUNT; i++)
		hrtimer_cancel(&old_edges[i]);
	te_irqs = 0;
	gpiochip_remove(chip);
}

static int gpio_probe(struct platform_device *pdev)
{
	struct device *dev = &pdev->dev;
	static struct irq_chip te_chip;
	struct gpio_chip *chip;
	int i, irq;

	chip = devm_kzalloc(dev, sizeof(*chip), GFP_KERNEL);
	if (!chip)
		return -ENOMEM;

	irq = devm_board_irqs(dev, SLOT_COUNT);
	if (irq < 0)
		return irq;
	te_irqs = irq;

	te_chip = dummy_irq_chip;
	te_chip.irq_set_type = te_set_type;
	te_chip.irq_retrigger = te_retrigger;
	for (i = 0; i < SLOT_COUNT; i++) {
		irq_set_chip(irq + i, &te_chip);
		hrtimer_setup(&old_edges[i], report_old_edge, CLOCK_MONOTONIC, HRTIMER_MODE_REL);
	}

	return board_gpio_add(dev, chip) ?: devm_add_action_or_reset(dev, gpio_release, chip);
}

BOARD_DRIVER(gpio);
