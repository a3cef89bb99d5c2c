// SPDX-License-Identifier: GPL-2.0-only

#include <drm/drm_drv.h>

#include "lcd.h"

/* If no host has taken the panel this long after the probe, the boot loader's light returns. */
#define LCD_HOST_WAIT_MS	3000

static struct panels_lcd *to_lcd(struct drm_panel *panel)
{
	return container_of(panel, struct panels_lcd, panel.base);
}

static void lcd_wait_off_time(struct panels_lcd *lcd)
{
	ktime_t since, waited_for = -1;

	/* The enable pin may control a load switch, which cuts the power while the supply is on. */
	if (lcd->enable || !panels_supply_is_on(&lcd->supply))
		panels_seq_wait(&lcd->seq, LCD_POWER_ON);

	/* Another consumer may have switched the supply off later, even during the wait. */
	while (PANELS_QUIRKS) {
		since = panels_quirk_off_since(&lcd->supply.quirk, lcd->supply.regulator);
		if (since == SUPPLY_IS_ON || since == waited_for)
			break;
		panels_seq_mark_earliest(&lcd->seq, LCD_POWER_OFF, since);
		panels_seq_wait(&lcd->seq, LCD_POWER_ON);
		waited_for = since;
	}

	/* If the power never went off, there is no off time to report. */
	if (!lcd->enable && panels_supply_is_on(&lcd->supply))
		panels_seq_cancel(&lcd->seq, LCD_POWER_OFF);
}

static void lcd_power_off(struct panels_lcd *lcd)
{
	lcd->ops->power_off(lcd);
	panels_lcd_set_pins(lcd, false);
	gpiod_set_value_cansleep(lcd->enable, 0);
	panels_supply_disable(&lcd->supply);
	panels_seq_mark(&lcd->seq, LCD_POWER_OFF);
}

static int lcd_power_on(struct panels_lcd *lcd)
{
	unsigned int attempt = 1;
	int ret;

	do {
		lcd_wait_off_time(lcd);
		ret = panels_supply_enable(&lcd->supply);
		if (ret)
			return ret;
		gpiod_set_value_cansleep(lcd->enable, 1);
		panels_seq_mark(&lcd->seq, LCD_POWER_ON);

		ret = lcd->ops->power_on(lcd, attempt++);
		if (ret)
			lcd_power_off(lcd);
	} while (ret == -EAGAIN);

	return ret;
}

static void lcd_enter(struct panels_lcd *lcd, enum panels_lcd_state state)
{
	lcd->state = state;
	panels_status_set_power(&lcd->status, state == LCD_ON && lcd->has_host ? PANELS_LIT :
					      state == LCD_OFF ? PANELS_OFF : PANELS_POWERED);
}

/* Step up or down until the panel is in @target. After an error it is off. */
int panels_lcd_set_state(struct panels_lcd *lcd, enum panels_lcd_state target)
{
	int ret;

	lockdep_assert_held(&lcd->lock);

	/* Each branch steps out of the state it tests. IDLE <-> PREPARED needs no action. */
	while (lcd->state < target) {
		if (lcd->state == LCD_OFF) {
			ret = lcd->shut_down ? -ESHUTDOWN : lcd_power_on(lcd);
			if (ret)
				return ret;
		} else if (lcd->state == LCD_PREPARED) {
			panels_seq_mark(&lcd->seq, LCD_VIDEO);
			if (lcd->ops->wait_for_picture)
				lcd->ops->wait_for_picture(lcd);
			panels_seq_wait_and_mark(&lcd->seq, LCD_LIGHT);
		}
		lcd_enter(lcd, lcd->state + 1);
	}

	while (lcd->state > target) {
		if (lcd->state == LCD_ON) {
			panels_seq_mark(&lcd->seq, LCD_DARK);
			panels_seq_wait_and_mark(&lcd->seq, LCD_VIDEO_MAY_STOP);
		} else if (lcd->state == LCD_IDLE) {
			lcd_power_off(lcd);
		}
		lcd_enter(lcd, lcd->state - 1);
	}

	return 0;
}
EXPORT_SYMBOL_NS_GPL(panels_lcd_set_state, DRM_PANELS);

static void lcd_darken(struct panels_lcd *lcd)
{
	if (lcd->state == LCD_ON) {
		backlight_disable(lcd->panel.base.backlight);
		panels_lcd_set_state(lcd, LCD_PREPARED);
	}
}

/* A host that comes late finds the boot loader's light on again, and will restart the video. */
static void lcd_meet_host(struct panels_lcd *lcd)
{
	if (!lcd->has_host)
		lcd_darken(lcd);
	lcd->has_host = true;
}

/* To light a panel, the host calls prepare(), starts its video, and calls enable(). */
static int lcd_prepare(struct drm_panel *panel)
{
	struct panels_lcd *lcd = to_lcd(panel);

	panels_pm_lock(panel->dev, &lcd->lock);
	lcd_meet_host(lcd);
	if (lcd->state == LCD_IDLE && lcd->ops->idle_too_long && lcd->ops->idle_too_long(lcd))
		panels_lcd_set_state(lcd, LCD_OFF);
	if (lcd->state < LCD_PREPARED)
		panels_lcd_set_state(lcd, LCD_PREPARED);
	panels_panel_watch(&lcd->panel, !lcd->shut_down);
	panels_pm_unlock(panel->dev, &lcd->lock);

	/* An error is not returned: the panel is tried again until unprepare() is called. */
	return 0;
}

/* DRM switches the backlight on after this, and off before disable(). */
static int lcd_enable(struct drm_panel *panel)
{
	struct panels_lcd *lcd = to_lcd(panel);

	guard(mutex)(&lcd->lock);

	/* A host calls this even if prepare() failed. The error keeps the backlight off. */
	if (lcd->state < LCD_PREPARED)
		return -ENXIO;

	panels_lcd_set_state(lcd, LCD_ON);
	if (lcd->ops->enabled)
		lcd->ops->enabled(lcd);
	panels_panel_watch(&lcd->panel, false);

	return 0;
}

static int lcd_disable(struct drm_panel *panel)
{
	struct panels_lcd *lcd = to_lcd(panel);

	guard(mutex)(&lcd->lock);
	lcd_darken(lcd);

	return 0;
}

static int lcd_unprepare(struct drm_panel *panel)
{
	struct panels_lcd *lcd = to_lcd(panel);

	panels_pm_lock(panel->dev, &lcd->lock);
	WRITE_ONCE(lcd->panel.needs_modeset, false);
	panels_lcd_set_state(lcd, LCD_OFF);
	panels_pm_unlock(panel->dev, &lcd->lock);

	return 0;
}

static int lcd_get_modes(struct drm_panel *panel, struct drm_connector *connector)
{
	struct panels_lcd *lcd = to_lcd(panel);
	int count;

	panels_pm_lock(panel->dev, &lcd->lock);
	lcd_meet_host(lcd);
	if (lcd->ops->get_modes)
		count = lcd->ops->get_modes(lcd, connector);
	else
		count = panels_add_mode(connector, &lcd->panel.mode, true);
	panels_fill_connector(&lcd->panel, connector);
	panels_pm_unlock(panel->dev, &lcd->lock);

	return count;
}

const struct drm_panel_funcs panels_lcd_funcs = {
	.prepare = lcd_prepare,
	.enable = lcd_enable,
	.disable = lcd_disable,
	.unprepare = lcd_unprepare,
	.get_modes = lcd_get_modes,
	.get_orientation = panels_get_orientation,
};
EXPORT_SYMBOL_NS_GPL(panels_lcd_funcs, DRM_PANELS);

static bool lcd_is_off(struct panels_panel *panel)
{
	return READ_ONCE(to_lcd(&panel->base)->state) == LCD_OFF;
}

static void lcd_shutdown(struct panels_panel *panel)
{
	struct panels_lcd *lcd = to_lcd(&panel->base);

	guard(mutex)(&lcd->lock);
	lcd->shut_down = true;
	WRITE_ONCE(panel->needs_modeset, false);
	lcd_darken(lcd);
	panels_lcd_set_state(lcd, LCD_OFF);
}

static bool lcd_check(struct panels_panel *panel)
{
	struct panels_lcd *lcd = to_lcd(&panel->base);
	bool again = false;

	panels_pm_lock(panel->base.dev, &lcd->lock);
	if (!lcd->has_host && lcd->state == LCD_PREPARED &&
	    !compat_has_bridge(&panel->base, true)) {
		panels_lcd_set_state(lcd, LCD_ON);
		backlight_enable(panel->base.backlight);
	} else if (lcd->ops->has_link && panel->needs_modeset) {
		again = lcd->state == LCD_OFF && panels_lcd_set_state(lcd, LCD_IDLE);
	} else if (lcd->ops->has_link && lcd->state == LCD_ON) {
		again = lcd->ops->has_link(lcd);
		WRITE_ONCE(panel->needs_modeset, !again);
	}
	panels_pm_unlock(panel->base.dev, &lcd->lock);

	return again;
}

/* Get every resource, and change none. The caller has set ops, enable and the pins' names. */
int devm_panels_lcd_init(struct panels_lcd *lcd, const struct panels_lcd_datasheet *sheet)
{
	struct panels_panel *panel = &lcd->panel;
	struct device *dev = panel->base.dev;
	struct panels_lcd_pin *pin;
	int ret;

	mutex_init(&lcd->lock);
	panel->shutdown = lcd_shutdown;
	panel->is_off = lcd_is_off;
	panel->check = lcd_check;
	panel->width_mm = sheet->width_mm;
	panel->height_mm = sheet->height_mm;
	drm_mode_copy(&panel->mode, &sheet->modes[0]);

	for (pin = lcd->pins; pin < lcd->pins + LCD_CONTROL_PINS; pin++) {
		ret = panels_get_gpio(dev, pin->name, GPIOD_ASIS, &pin->gpio);
		if (ret)
			return ret;
	}

	ret = devm_panels_status_init(dev, &lcd->status, &lcd->seq, sheet->sequence);
	if (ret)
		return ret;

	ret = drm_panel_of_backlight(&panel->base);
	if (ret)
		return panels_err_probe(dev, ret, "backlight: cannot get the device\n");
	if (panel->base.backlight)
		panels_status_set_backlight(&lcd->status, panel->base.backlight);

	ret = devm_panels_supply_get(&lcd->status, &lcd->supply, "power");
	if (ret)
		return ret;

	return devm_panels_panel_init(panel, &sheet->limits);
}
EXPORT_SYMBOL_NS_GPL(devm_panels_lcd_init, DRM_PANELS);

/* The regulator core enforces off-on-delay-us, counted from the regulator's registration. */
static bool lcd_supply_keeps_off_time(struct panels_lcd *lcd)
{
	struct device_node *np = of_parse_phandle(lcd->panel.base.dev->of_node, "power-supply", 0);
	const struct panels_sequence *seq = &lcd->seq;
	u32 delay_us = 0, row = 0;

	/* Other regulator drivers ignore the property. */
	if (np && of_device_is_compatible(np, "regulator-fixed"))
		of_property_read_u32(np, "off-on-delay-us", &delay_us);
	of_node_put(np);

	while (seq->table[row].to != LCD_POWER_ON)
		row++;

	return delay_us >= seq->rows[row].wait_us;
}

/* Drive the pins. If the boot loader left a picture, keep them and the supply on. */
static int lcd_take_over(struct panels_lcd *lcd)
{
	struct backlight_device *backlight = lcd->panel.base.backlight;
	bool supply_on = panels_supply_is_on(&lcd->supply);
	bool running = supply_on && (!backlight || backlight_get_brightness(backlight)) &&
		       (!lcd->enable || panels_is_driven(lcd->enable, true));
	struct device *dev = lcd->panel.base.dev;
	struct panels_lcd_pin *pin;
	int ret;

	for (pin = lcd->pins; pin < lcd->pins + LCD_CONTROL_PINS; pin++) {
		ret = panels_set_output(dev, pin->name, pin->gpio, running && pin->level);
		if (ret)
			return ret;
	}

	ret = panels_set_output(dev, "enable", lcd->enable, running);
	if (!ret && running)
		ret = panels_supply_enable(&lcd->supply);
	if (ret)
		return ret;

	/* If the panel is off, it is not known since when. So count the off time from now. */
	if (running)
		lcd_enter(lcd, LCD_PREPARED);
	else if (supply_on || !lcd_supply_keeps_off_time(lcd))
		panels_seq_mark(&lcd->seq, LCD_POWER_OFF);

	return 0;
}

/* The last call of a probe: take the panel over from the boot loader, and offer it to hosts. */
int panels_lcd_add(struct panels_lcd *lcd)
{
	struct drm_panel *panel = &lcd->panel.base;
	int ret;

	panels_pm_lock(panel->dev, &lcd->lock);
	ret = lcd_take_over(lcd);
	if (!ret && drm_firmware_drivers_only()) {
		/* With "nomodeset" no host will come, and the firmware's console must stay. */
		if (lcd->state == LCD_PREPARED)
			lcd_enter(lcd, LCD_ON);
	} else if (!ret) {
		/* Most hosts stop the boot loader's video as they bind, and call no disable(). */
		backlight_disable(panel->backlight);
		if (lcd->ops->probed)
			lcd->ops->probed(lcd);
		if (lcd->state == LCD_PREPARED && panel->backlight) {
			panels_seq_mark(&lcd->seq, LCD_DARK);
			panels_seq_wait(&lcd->seq, LCD_VIDEO_MAY_STOP);
			queue_delayed_work(system_freezable_wq, &lcd->panel.work,
					   msecs_to_jiffies(LCD_HOST_WAIT_MS));
		}
	}
	panels_pm_unlock(panel->dev, &lcd->lock);

	if (!ret)
		drm_panel_add(panel);

	return ret;
}
EXPORT_SYMBOL_NS_GPL(panels_lcd_add, DRM_PANELS);
