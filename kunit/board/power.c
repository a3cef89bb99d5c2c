// SPDX-License-Identifier: GPL-2.0-only
/* The virtual board's PWM, and a regulator that, unlike regulator-fixed, can fail. */

#include <linux/gpio/consumer.h>
#include <linux/regulator/driver.h>
#include <linux/regulator/of_regulator.h>

#include "faults.h"
#include "power.h"
#include "slot.h"

static int channel_apply(struct pwm_chip *chip, struct pwm_device *pwm,
			 const struct pwm_state *state)
{
	slot_set_pwm(&board_slots[pwm->hwpwm], state->period,
		     state->enabled ? state->duty_cycle : 0);

	return 0;
}

static int channel_get_state(struct pwm_chip *chip, struct pwm_device *pwm,
			     struct pwm_state *state)
{
	struct slot *slot = &board_slots[pwm->hwpwm];

	state->period = slot->pwm_period;
	state->duty_cycle = slot->pwm_duty;
	state->enabled = slot->pwm_duty;
	state->polarity = PWM_POLARITY_NORMAL;

	return 0;
}

/*
 * Lockdep takes all devices' PM work for one lock. Linux 6.1 cancels a regulator's
 * under a mutex, and lockdep then warns of any driver whose PM work switches a supply.
 */
static int give_pm_work_its_own_class(struct device *dev, void *unused)
{
	if (dev->class && !strcmp(dev->class->name, "regulator"))
		INIT_WORK(&dev->power.work, dev->power.work.func);

	return 0;
}

static int watch_for_regulators(struct notifier_block *notifier, unsigned long event, void *dev)
{
	if (event == BUS_NOTIFY_BOUND_DRIVER)
		device_for_each_child(dev, NULL, give_pm_work_its_own_class);

	return NOTIFY_DONE;
}

static void stop_watching(void *notifier)
{
	bus_unregister_notifier(&platform_bus_type, notifier);
}

static int pwm_probe(struct platform_device *pdev)
{
	static const struct pwm_ops ops = {
		.apply = channel_apply,
		.get_state = channel_get_state,
	};
	static struct notifier_block notifier = { .notifier_call = watch_for_regulators };
	struct pwm_chip *chip = devm_pwmchip_alloc(&pdev->dev, SLOT_COUNT, 0);
	int ret;

	if (IS_ERR(chip))
		return PTR_ERR(chip);

	bus_register_notifier(&platform_bus_type, &notifier);
	ret = devm_add_action_or_reset(&pdev->dev, stop_watching, &notifier);
	if (ret)
		return ret;

	chip->ops = &ops;

	return devm_pwmchip_add(&pdev->dev, chip);
}

BOARD_DRIVER(pwm);

struct rail {
	struct regulator_desc desc;
	struct gpio_desc *gpio;
	bool on;
};

static int rail_switch(struct regulator_dev *rdev, bool on)
{
	struct rail *rail = rdev_get_drvdata(rdev);
	int ret = board_fault(on ? "regulator on" : "regulator off");

	if (ret)
		return ret;

	rail->on = on;
	gpiod_set_value_cansleep(rail->gpio, on);

	return 0;
}

static int rail_enable(struct regulator_dev *rdev)
{
	return rail_switch(rdev, true);
}

static int rail_disable(struct regulator_dev *rdev)
{
	return rail_switch(rdev, false);
}

static int rail_is_enabled(struct regulator_dev *rdev)
{
	return ((struct rail *)rdev_get_drvdata(rdev))->on;
}

static int regulator_probe(struct platform_device *pdev)
{
	static const struct regulator_ops ops = {
		.enable = rail_enable,
		.disable = rail_disable,
		.is_enabled = rail_is_enabled,
	};
	struct device *dev = &pdev->dev;
	struct regulator_config config = { .dev = dev, .of_node = dev->of_node };
	struct rail *rail = devm_kzalloc(dev, sizeof(*rail), GFP_KERNEL);

	if (!rail)
		return -ENOMEM;

	rail->gpio = devm_gpiod_get(dev, NULL, GPIOD_OUT_LOW);
	if (IS_ERR(rail->gpio))
		return PTR_ERR(rail->gpio);

	rail->desc = (struct regulator_desc) {
		.name = dev_name(dev),
		.ops = &ops,
		.type = REGULATOR_VOLTAGE,
		.n_voltages = 1,
		.fixed_uV = 3300000,
		.enable_time = RAMP_US,
	};
	config.driver_data = rail;
	config.init_data = of_get_regulator_init_data(dev, dev->of_node, &rail->desc);

	return PTR_ERR_OR_ZERO(devm_regulator_register(dev, &rail->desc, &config));
}

BOARD_DRIVER(regulator);
