// SPDX-License-Identifier: GPL-2.0-only

#include "lcd.h"
#include "props.h"

/* The caller holds the lock. */
int panels_lcd_power_on(struct panels_lcd *lcd)
{
	int ret;

	/* An enable pin may work a load switch: then the off time holds though the rail stayed. */
	if (lcd->enable)
		panels_seq_wait(&lcd->record.seq, LCD_POWER_ON);
	panels_rail_rest(&lcd->rail, LCD_POWER_OFF, LCD_POWER_ON);

	ret = panels_rail_take(&lcd->rail);
	if (ret)
		return ret;

	gpiod_set_value_cansleep(lcd->enable, 1);
	panels_seq_mark(&lcd->record.seq, LCD_POWER_ON);

	return 0;
}
EXPORT_SYMBOL_NS_GPL(panels_lcd_power_on, DRM_PANELS);

/* The caller holds the lock. */
void panels_lcd_power_off(struct panels_lcd *lcd)
{
	gpiod_set_value_cansleep(lcd->enable, 0);
	panels_rail_drop(&lcd->rail);
	panels_seq_mark(&lcd->record.seq, LCD_POWER_OFF);
	panels_record_state(&lcd->record, PANELS_OFF);
}
EXPORT_SYMBOL_NS_GPL(panels_lcd_power_off, DRM_PANELS);

int panels_lcd_enable(struct drm_panel *base)
{
	struct panels_lcd *lcd = container_of(base, struct panels_lcd, panel.base);
	int ret = 0;

	mutex_lock(&lcd->lock);
	if (lcd->record.state == PANELS_OFF) {
		/* The bridge calls this even after prepare() failed; keep the backlight off. */
		ret = -ENXIO;
	} else if (lcd->record.state == PANELS_POWERED) {
		panels_seq_mark(&lcd->record.seq, LCD_VIDEO);
		if (lcd->await_picture)
			lcd->await_picture(lcd);
		panels_seq_pass(&lcd->record.seq, LCD_LIGHT);
		panels_record_state(&lcd->record, PANELS_LIT);
	}
	mutex_unlock(&lcd->lock);

	return ret;
}
EXPORT_SYMBOL_NS_GPL(panels_lcd_enable, DRM_PANELS);

int panels_lcd_disable(struct drm_panel *base)
{
	struct panels_lcd *lcd = container_of(base, struct panels_lcd, panel.base);

	mutex_lock(&lcd->lock);
	if (lcd->record.state == PANELS_LIT) {
		panels_seq_mark(&lcd->record.seq, LCD_DARK);
		panels_seq_pass(&lcd->record.seq, LCD_VIDEO_MAY_STOP);
		panels_record_state(&lcd->record, PANELS_POWERED);
	}
	mutex_unlock(&lcd->lock);

	return 0;
}
EXPORT_SYMBOL_NS_GPL(panels_lcd_disable, DRM_PANELS);

static void panels_lcd_power_down(struct drm_panel *base)
{
	backlight_disable(base->backlight);
	panels_lcd_disable(base);
	base->funcs->unprepare(base);
}

int devm_panels_lcd_init(struct panels_lcd *lcd, const struct panels_lcd_datasheet *sheet)
{
	struct panels_panel *panel = &lcd->panel;
	struct drm_panel *base = &panel->base;
	int ret;

	mutex_init(&lcd->lock);
	panel->record = &lcd->record;
	panel->power_down = panels_lcd_power_down;
	panel->width_mm = sheet->width_mm;
	panel->height_mm = sheet->height_mm;
	drm_mode_copy(&panel->mode, &sheet->modes[0]);

	ret = panels_read_geometry(panel, &sheet->limits);
	if (ret)
		return ret;

	ret = devm_panels_record_init(base->dev, &lcd->record, sheet->sequence);
	if (ret)
		return ret;

	ret = drm_panel_of_backlight(base);
	if (ret)
		return panels_refuse(base->dev, ret, "backlight: cannot get the device\n");
	if (base->backlight)
		panels_record_backlight(&lcd->record, base->backlight);

	return devm_panels_rail_get(&lcd->record, &lcd->rail, "power");
}
EXPORT_SYMBOL_NS_GPL(devm_panels_lcd_init, DRM_PANELS);

/*
 * Put out the backlight: most hosts stop the boot loader's video as they bind,
 * and call no disable() first. *@running says whether there may be such video;
 * then the enable pin stays high, and the caller keeps the rail on.
 */
int panels_lcd_take_over(struct panels_lcd *lcd, bool *running)
{
	struct backlight_device *backlight = lcd->panel.base.backlight;
	int ret;

	*running = panels_rail_is_on(&lcd->rail) &&
		   (!backlight || backlight_get_brightness(backlight));
	backlight_disable(backlight);

	ret = panels_get_enable_pin(lcd->record.dev, running, &lcd->enable);
	if (!*running)
		panels_seq_mark(&lcd->record.seq, LCD_POWER_OFF);
	else if (backlight)
		panels_seq_mark(&lcd->record.seq, LCD_DARK);

	return ret;
}
EXPORT_SYMBOL_NS_GPL(panels_lcd_take_over, DRM_PANELS);
