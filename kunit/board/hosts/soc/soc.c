// SPDX-License-Identifier: GPL-2.0-only
/* The virtual SoC: register blocks with their interrupts, clocks, and a CRTC for real bridges. */

#include <linux/clk-provider.h>
#include <linux/irq.h>
#include <linux/irqdomain.h>
#include <linux/logic_iomem.h>
#include <linux/module.h>
#include <linux/of.h>

#include <asm/byteorder.h>

#include "soc.h"

#define MHZ(n)	((n) * 1000000UL)

static struct soc_block blocks[SOC_BLOCKS];

static struct soc_clock {
	struct clk_hw hw;
	unsigned long hz;
} clocks[SOC_CLOCKS];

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

void soc_fifo_push(struct soc_block *block, u32 word)
{
	__le32 bytes = cpu_to_le32(word);

	if (WARN_ON(block->fifo_used == sizeof(block->fifo)))
		return;

	memcpy(block->fifo + block->fifo_used, &bytes, sizeof(bytes));
	block->fifo_used += sizeof(bytes);
}

static enum hrtimer_restart irq_is_due(struct hrtimer *timer)
{
	generic_handle_irq(container_of(timer, struct soc_block, irq_timer)->irq);

	return HRTIMER_NORESTART;
}

void soc_raise_irq(struct soc_block *block, ktime_t when)
{
	hrtimer_start(&block->irq_timer, when, HRTIMER_MODE_ABS);
}

unsigned long soc_clock_hz(unsigned int clock)
{
	return clocks[clock].hz;
}

static unsigned long clock_get(struct clk_hw *hw, unsigned long parent_hz)
{
	return container_of(hw, struct soc_clock, hw)->hz;
}

static int clock_set(struct clk_hw *hw, unsigned long hz, unsigned long parent_hz)
{
	container_of(hw, struct soc_clock, hw)->hz = hz;

	return 0;
}

/* The RK356x has only a multiplexer for its SFC. Any other clock makes what it is asked. */
static int clock_round(struct clk_hw *hw, struct clk_rate_request *request)
{
	static const unsigned long sfc_rates[] = { MHZ(100), MHZ(75), MHZ(50), MHZ(24) };
	unsigned int i;

	if (hw != &clocks[SOC_CLOCK_SFC].hw)
		return 0;

	for (i = 0; i < ARRAY_SIZE(sfc_rates); i++) {
		if (sfc_rates[i] <= request->rate) {
			request->rate = sfc_rates[i];
			return 0;
		}
	}

	return -EINVAL;
}

static struct clk_hw *clock_find(struct of_phandle_args *spec, void *unused)
{
	return spec->args[0] < SOC_CLOCKS ? &clocks[spec->args[0]].hw : ERR_PTR(-EINVAL);
}

static int add_clocks(struct device *dev)
{
	static const char * const names[SOC_CLOCKS] = { "bus", "ldb", "sfc", "ref" };
	static const struct clk_ops ops = {
		.recalc_rate = clock_get,
		.set_rate = clock_set,
		.determine_rate = clock_round,
	};
	int i, ret;

	for (i = 0; i < SOC_CLOCKS; i++) {
		clocks[i].hz = i == SOC_CLOCK_REF ? MHZ(27) : MHZ(24);
		clocks[i].hw.init = CLK_HW_INIT_NO_PARENT(names[i], &ops, 0);
		ret = devm_clk_hw_register(dev, &clocks[i].hw);
		if (ret)
			return ret;
	}

	return devm_of_clk_add_hw_provider(dev, clock_find, NULL);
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
	if (!irq_domain_add_legacy(dev->of_node, SOC_BLOCKS, irq, 0, &irq_domain_simple_ops, NULL))
		return -ENOMEM;

	for (i = 0; i < SOC_BLOCK_SFC; i++)
		blocks[i] = (struct soc_block){ &board_slots[i], dsim_read, dsim_write };
	blocks[SOC_BLOCK_SFC] = (struct soc_block){ &board_slots[SLOT_SPI], sfc_read, sfc_write };
	blocks[SOC_BLOCK_LDB] = (struct soc_block){ &board_slots[SLOT_LVDS], NULL, ldb_write };

	for (i = 0; i < SOC_BLOCKS; i++) {
		blocks[i].irq = irq + i;
		hrtimer_init(&blocks[i].irq_timer, CLOCK_BOOTTIME, HRTIMER_MODE_ABS);
		blocks[i].irq_timer.function = irq_is_due;
	}

	/* A region cannot be taken away again. */
	__module_get(THIS_MODULE);

	return logic_iomem_add_region(&region, &region_ops) ?: add_clocks(dev);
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
