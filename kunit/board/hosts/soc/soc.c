// SPDX-License-Identifier: GPL-2.0-only
/* The virtual SoC: register blocks with their interrupts, and a CRTC for real bridges. */

#include <linux/irq.h>
#include <linux/irqdomain.h>
#include <linux/logic_iomem.h>
#include <linux/module.h>
#include <linux/of.h>
#include <linux/property.h>

#include "../../gpio.h"
#include "../display.h"
#include "soc.h"

static struct soc_block blocks[SOC_BLOCKS];

static unsigned long block_read(void *priv, unsigned int offset, int size)
{
	struct soc_block *block = priv;

	if (block->read)
		block->read(block, offset);

	return SOC_REG(block, offset);
}

static void block_write(void *priv, unsigned int offset, int size, unsigned long value)
{
	struct soc_block *block = priv;

	SOC_REG(block, offset) = value;
	block->write(block, offset, value);
}

static long block_map(unsigned long offset, size_t size, const struct logic_iomem_ops **ops,
		      void **priv)
{
	static const struct logic_iomem_ops block_ops = { block_read, block_write };

	*ops = &block_ops;
	*priv = &blocks[offset / SOC_BLOCK_SIZE];

	return offset % SOC_BLOCK_SIZE;
}

static enum hrtimer_restart irq_is_due(struct hrtimer *timer)
{
	generic_handle_irq(container_of(timer, struct soc_block, irq_timer)->irq);

	return HRTIMER_NORESTART;
}

static int soc_probe(struct platform_device *pdev)
{
	static const struct logic_iomem_region_ops region_ops = { block_map };
	static struct resource region = DEFINE_RES_MEM(SOC_BASE, SOC_BLOCKS * SOC_BLOCK_SIZE);
	struct device *dev = &pdev->dev;
	int irq, i;

	irq = devm_board_irqs(dev, SOC_BLOCKS);
	if (irq < 0)
		return irq;
	if (!irq_domain_create_legacy(dev_fwnode(dev), SOC_BLOCKS, irq, 0, &irq_domain_simple_ops,
				      NULL))
		return -ENOMEM;

	for (i = 0; i < SOC_BLOCK_SFC; i++)
		blocks[i] = (struct soc_block){ &board_slots[i], dsim_read, dsim_write };
	blocks[SOC_BLOCK_SFC] = (struct soc_block){ &board_slots[SLOT_SPI], sfc_read, sfc_write };
	blocks[SOC_BLOCK_LDB] = (struct soc_block){ &board_slots[SLOT_LVDS], NULL, ldb_write };

	for (i = 0; i < SOC_BLOCKS; i++) {
		blocks[i].irq = irq + i;
		hrtimer_setup(&blocks[i].irq_timer, irq_is_due, CLOCK_BOOTTIME, HRTIMER_MODE_ABS);
	}

	/* A region cannot be taken away again. */
	__module_get(THIS_MODULE);

	return logic_iomem_add_region(&region, &region_ops) ?: soc_add_clocks(dev);
}

BOARD_DRIVER(soc);

static int crtc_probe(struct platform_device *pdev)
{
	struct device *dev = &pdev->dev;
	struct host *host = devm_kzalloc(dev, sizeof(*host), GFP_KERNEL);
	u32 slot;

	if (!host)
		return -ENOMEM;
	if (of_property_read_u32(dev->of_node, "slot", &slot) || slot >= SLOT_COUNT)
		return -EINVAL;

	*host = (struct host){ dev, &board_slots[slot], .real = true };

	return devm_display_add(host);
}

BOARD_DRIVER(crtc);
