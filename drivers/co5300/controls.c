// SPDX-License-Identifier: GPL-2.0-only
/*
 * Brightness, high-brightness mode and idle mode. They can be set at any time,
 * and reach the controller only while the display is on.
 */

#include "co5300.h"

/* Full brightness ages an AMOLED fast. */
#define CO5300_DEFAULT_BRIGHTNESS	192

static void co5300_send_brightness(struct co5300 *co, int *err)
{
	if (co->high_brightness)
		co5300_send(co, err, CO5300_HBM_BRIGHTNESS, co->brightness);
	co5300_send(co, err, MIPI_DCS_SET_DISPLAY_BRIGHTNESS, co->brightness);
}

static void co5300_send_high_brightness(struct co5300 *co, int *err)
{
	bool on = co->high_brightness;

	co->idle_or_hbm_sent = true;
	if (on)
		co5300_send(co, err, CO5300_HBM_BRIGHTNESS, co->brightness);
	co5300_send(co, err, CO5300_HBM_CONTROL, on ? CO5300_HBM_ON : CO5300_HBM_OFF);
}

static void co5300_send_idle(struct co5300 *co, int *err)
{
	co->idle_or_hbm_sent = true;
	co5300_send(co, err, co->idle ? MIPI_DCS_ENTER_IDLE_MODE : MIPI_DCS_EXIT_IDLE_MODE);
}

/* Send a control that the user has changed. If that is not possible now, it is sent later. */
static int co5300_apply(struct co5300 *co, void (*send)(struct co5300 *co, int *err))
{
	int err = 0;

	if (co->state != CO5300_ON || co->commands_blocked || co->lit_in_suspend)
		return 0;

	send(co, &err);
	if (err)
		co5300_repair_later(co);

	return err;
}

/* After display-on, and as a repair. The controller keeps its modes in sleep. */
void co5300_send_controls(struct co5300 *co, int *err)
{
	bool resend = co->idle_or_hbm_sent || co->needs_init;

	if (co->idle || resend)
		co5300_send_idle(co, err);
	if (co->high_brightness || resend)
		co5300_send_high_brightness(co, err);
	if (co->brightness || co->needs_init || co->needs_repair)
		co5300_send(co, err, MIPI_DCS_SET_DISPLAY_BRIGHTNESS, co->brightness);
}

static int co5300_update_status(struct backlight_device *backlight)
{
	struct co5300 *co = bl_get_data(backlight);

	guard(mutex)(&co->lock);
	co->brightness = backlight_get_brightness(backlight);

	return co5300_apply(co, co5300_send_brightness);
}

/* Return false so that no framebuffer blanks this backlight. A blank switches the panel off. */
static compat_controls_bool co5300_follows_display(struct backlight_device *backlight,
						   struct compat_display *display)
{
	return false;
}

static const struct backlight_ops co5300_backlight_ops = {
	.controls_device = co5300_follows_display,
	.update_status = co5300_update_status,
};

static ssize_t co5300_store_switch(struct co5300 *co, bool *on, const char *buf, size_t count,
				   void (*send)(struct co5300 *co, int *err))
{
	bool was_on;
	int err;

	/* Not kstrtobool(), which takes "10" and "0x1" by their first character. */
	if (strlen(buf) != count || (!sysfs_streq(buf, "0") && !sysfs_streq(buf, "1")))
		return -EINVAL;

	guard(mutex)(&co->lock);
	was_on = *on;
	*on = buf[0] == '1';
	err = send ? co5300_apply(co, send) : 0;
	if (err)
		*on = was_on;

	return err ? err : count;
}

static ssize_t high_brightness_mode_show(struct device *dev, struct device_attribute *attr,
					 char *buf)
{
	struct co5300 *co = dev_get_drvdata(dev);

	return sysfs_emit(buf, "%d\n", READ_ONCE(co->high_brightness));
}

static ssize_t high_brightness_mode_store(struct device *dev, struct device_attribute *attr,
					  const char *buf, size_t count)
{
	struct co5300 *co = dev_get_drvdata(dev);

	return co5300_store_switch(co, &co->high_brightness, buf, count,
				   co5300_send_high_brightness);
}
static DEVICE_ATTR_RW(high_brightness_mode);

static ssize_t idle_mode_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct co5300 *co = dev_get_drvdata(dev);

	return sysfs_emit(buf, "%d\n", READ_ONCE(co->idle));
}

static ssize_t idle_mode_store(struct device *dev, struct device_attribute *attr, const char *buf,
			       size_t count)
{
	struct co5300 *co = dev_get_drvdata(dev);

	return co5300_store_switch(co, &co->idle, buf, count, co5300_send_idle);
}
static DEVICE_ATTR_RW(idle_mode);

static ssize_t always_on_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct co5300 *co = dev_get_drvdata(dev);

	return sysfs_emit(buf, "%d\n", READ_ONCE(co->always_on));
}

static ssize_t always_on_store(struct device *dev, struct device_attribute *attr, const char *buf,
			       size_t count)
{
	struct co5300 *co = dev_get_drvdata(dev);

	if (co->config.video_mode && sysfs_streq(buf, "1")) {
		dev_err(dev, "always_on: needs chipone,command-mode, as DSI video stops in suspend\n");
		return -EOPNOTSUPP;
	}

	return co5300_store_switch(co, &co->always_on, buf, count, NULL);
}
static DEVICE_ATTR_RW(always_on);

static const struct attribute_group co5300_group = {
	.attrs = (struct attribute *[]) {
		&dev_attr_high_brightness_mode.attr, &dev_attr_idle_mode.attr,
		&dev_attr_always_on.attr, NULL
	},
};

const struct attribute_group *co5300_groups[] = { &co5300_group, NULL };
EXPORT_SYMBOL_NS_GPL(co5300_groups, DRM_PANELS);

/* Like mainline's backlight drivers, accept any value, and use the nearest that is possible. */
static u32 read_brightness(struct device *dev, const char *name, u32 usual, u32 low, u32 high)
{
	u32 value = min(usual, high);

	if (device_property_present(dev, name) &&
	    (device_property_read_u32(dev, name, &value) || value < low || value > high))
		dev_warn(dev, "%s: must be a number from %u to %u\n", name, low, high);

	return clamp(value, low, high);
}

int devm_co5300_add_backlight(struct co5300 *co)
{
	struct backlight_properties props = { .type = BACKLIGHT_RAW };
	struct device *dev = co->dev;

	props.max_brightness = read_brightness(dev, "max-brightness", CO5300_MAX_BRIGHTNESS, 1,
					       CO5300_MAX_BRIGHTNESS);
	props.brightness = read_brightness(dev, "default-brightness", CO5300_DEFAULT_BRIGHTNESS, 0,
					   props.max_brightness);
	co->brightness = props.brightness;
	co->backlight = devm_backlight_device_register(dev, dev_name(dev), dev, co,
						       &co5300_backlight_ops, &props);
	if (IS_ERR(co->backlight))
		return panels_err_probe(dev, PTR_ERR(co->backlight), "cannot add the backlight\n");
	panels_status_set_backlight(&co->status, co->backlight);

	return 0;
}
