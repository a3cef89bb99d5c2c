// SPDX-License-Identifier: GPL-2.0-only
/* An I2C controller with one bridge chip on it. A message takes its time on the wire. */

#include <linux/i2c.h>
#include <linux/math64.h>

#include "soc.h"

#define BYTE_CLOCKS	9
#define START_CLOCKS	2	/* and stop */

struct board_i2c {
	struct i2c_adapter adapter;
	struct i2c_timings timings;
	u8 regs[256];
	u8 pointer;
};

static int run_message(struct board_i2c *i2c, struct i2c_msg *msg)
{
	u64 clocks = START_CLOCKS + (1 + msg->len) * BYTE_CLOCKS;
	void (*written)(u8 *regs, u8 reg);
	unsigned int i;

	board_sleep_until(ktime_get_boottime() +
			  div_u64(clocks * NSEC_PER_SEC, i2c->timings.bus_freq_hz));

	if (msg->addr == SOC_I2C_SN65DSI83)
		written = sn65dsi83_write;
	else if (msg->addr == SOC_I2C_SN65DSI86)
		written = sn65dsi86_write;
	else
		return -ENXIO;

	for (i = 0; i < msg->len; i++) {
		if (msg->flags & I2C_M_RD) {
			msg->buf[i] = i2c->regs[i2c->pointer++];
		} else if (i) {
			i2c->regs[i2c->pointer] = msg->buf[i];
			written(i2c->regs, i2c->pointer++);
		} else {
			i2c->pointer = msg->buf[i];
		}
	}

	return 0;
}

static int run_messages(struct i2c_adapter *adapter, struct i2c_msg *msgs, int count)
{
	int i, ret = 0;

	for (i = 0; i < count && !ret; i++)
		ret = run_message(container_of(adapter, struct board_i2c, adapter), &msgs[i]);

	return ret ?: count;
}

static u32 plain_i2c(struct i2c_adapter *adapter)
{
	return I2C_FUNC_I2C;
}

static int i2c_probe(struct platform_device *pdev)
{
	static const struct i2c_algorithm algorithm = {
		.master_xfer = run_messages,
		.functionality = plain_i2c,
	};
	struct device *dev = &pdev->dev;
	struct board_i2c *i2c = devm_kzalloc(dev, sizeof(*i2c), GFP_KERNEL);

	if (!i2c)
		return -ENOMEM;

	/* The SN65DSI86's ID, which newer drivers check. No driver reads the SN65DSI83's. */
	memcpy(i2c->regs, "68ISD   ", 8);

	i2c_parse_fw_timings(dev, &i2c->timings, true);
	i2c->adapter.algo = &algorithm;
	i2c->adapter.dev.parent = dev;
	i2c->adapter.dev.of_node = dev->of_node;
	strscpy(i2c->adapter.name, dev_name(dev), sizeof(i2c->adapter.name));

	return devm_i2c_add_adapter(dev, &i2c->adapter);
}

BOARD_DRIVER(i2c);
