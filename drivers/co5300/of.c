// SPDX-License-Identifier: GPL-2.0-only
/* The panel on a CO5300, as its compatible and the device tree describe it. */

#include "co5300.h"

#define CO5300_MAX_PIXELS	(480 * 480)
#define CO5300_MAX_MM		200
#define CO5300_MAX_INIT_BYTES	512
#define CO5300_MAX_INIT_MS	2000	/* DRM stops waiting for a modeset after 10 s */
#define CO5300_WINDOW_PARAMS	4
#define CO5300_MIN_HEALTH_MS	100
#define CO5300_MAX_HEALTH_MS	60000

/*
 * The datasheet gives no porches. The one known timing is 13 MHz with 7/2/5 on both axes,
 * or 59.4 Hz. This has nearly the same line time, at 60 Hz and a clock that a Pi 5 can make.
 */
static const struct drm_display_mode toq206xvt_01_mode =
	PANELS_MODE(13750, 410, 27, 2, 5, 502, 7, 2, 5);

/* The datasheet gives no offset; public drivers for this panel agree on it. */
const struct co5300_config co5300_toq206xvt_01 = {
	.width = 410,
	.height = 502,
	.column = 22,
	.width_mm = 33,
	.height_mm = 41,
	.dsi_mode = &toq206xvt_01_mode,
};

/* The controller corrupts a window that does not start and end on even bounds. */
static int read_even(struct device *dev, const char *name, u32 *values, unsigned int count,
		     u32 min, u32 max)
{
	int ret = panels_read_cells(dev, name, values, count, min, max);

	while (!ret && count--)
		if (values[count] % 2)
			ret = panels_err_probe(dev, -EINVAL, "%s: %u is odd\n", name,
					       values[count]);

	return ret;
}

static int read_resolution(struct device *dev, struct co5300_config *config)
{
	static const char name[] = "chipone,resolution";
	bool present = device_property_present(dev, name);
	u32 size[2] = { };
	int ret;

	if (of_device_is_compatible(dev->of_node, "tailorpixels,toq206xvt-01")) {
		*config = co5300_toq206xvt_01;
		if (present)
			return panels_err_probe(dev, -EINVAL,
						"%s: this compatible is always %ux%u\n", name,
						config->width, config->height);
		return 0;
	}

	if (!present)
		return panels_err_probe(dev, -EINVAL, "%s: is needed for an unknown panel\n", name);

	ret = read_even(dev, name, size, ARRAY_SIZE(size), 2, CO5300_MAX_SIDE);
	if (ret)
		return ret;

	if (size[0] * size[1] > CO5300_MAX_PIXELS)
		return panels_err_probe(dev, -EINVAL, "%s: %ux%u is more than %u pixels\n", name,
					size[0], size[1], CO5300_MAX_PIXELS);

	config->width = size[0];
	config->height = size[1];

	return 0;
}

/* Only the driver may send these, or it would lose track of the controller's state. */
static const u8 reserved_commands[] = {
	MIPI_DCS_SOFT_RESET, MIPI_DCS_ENTER_SLEEP_MODE, MIPI_DCS_EXIT_SLEEP_MODE,
	MIPI_DCS_SET_DISPLAY_OFF, MIPI_DCS_SET_DISPLAY_ON,
	MIPI_DCS_SET_COLUMN_ADDRESS, MIPI_DCS_SET_PAGE_ADDRESS,
	MIPI_DCS_WRITE_MEMORY_START, MIPI_DCS_WRITE_MEMORY_CONTINUE,
	MIPI_DCS_EXIT_IDLE_MODE, MIPI_DCS_ENTER_IDLE_MODE, MIPI_DCS_SET_PIXEL_FORMAT,
	MIPI_DCS_SET_DISPLAY_BRIGHTNESS, CO5300_DEEP_STANDBY, CO5300_HBM_CONTROL,
};

#define init_err(dev, fmt, ...) \
	panels_err_probe(dev, -EINVAL, "chipone,init-sequence: " fmt "\n", ##__VA_ARGS__)

static int read_init(struct device *dev, struct co5300_config *config)
{
	u8 page = CO5300_PAGE_USER;
	const u8 *init;
	int at, size, length, delays_ms = 0;

	config->max_params = CO5300_WINDOW_PARAMS;

	init = of_get_property(dev->of_node, "chipone,init-sequence", &size);
	if (!init)
		return 0;
	if (size > CO5300_MAX_INIT_BYTES)
		return init_err(dev, "%d bytes is more than %d", size, CO5300_MAX_INIT_BYTES);

	for (at = 0; at < size; at += length) {
		u8 command = init[at], count = at + 1 < size ? init[at + 1] : 0;
		bool delay = count & CO5300_INIT_DELAY;

		count &= ~CO5300_INIT_DELAY;
		length = 2 + count + delay;
		if (at + length > size)
			return init_err(dev, "command %02x at byte %d is cut short", command, at);

		if (delay)
			delays_ms += init[at + length - 1];
		if (delays_ms > CO5300_MAX_INIT_MS)
			return init_err(dev, "the delays come to more than %d ms",
					CO5300_MAX_INIT_MS);

		if (count > CO5300_MAX_PARAMS)
			return init_err(dev, "command %02x has more than %d parameters",
					command, CO5300_MAX_PARAMS);
		config->max_params = max_t(unsigned int, config->max_params, count);

		if (page == CO5300_PAGE_USER &&
		    memchr(reserved_commands, command, sizeof(reserved_commands)))
			return init_err(dev, "command %02x is the driver's to send", command);
		if (page == CO5300_PAGE_USER && command == MIPI_DCS_SET_ADDRESS_MODE && count &&
		    init[at + 2] & CO5300_ADDRESS_ORDER)
			dev_warn(dev, "chipone,init-sequence: the bits of command 36 that turn the picture are not sent; use rotation\n");
		if (command != CO5300_PAGE)
			continue;
		if (count != 1)
			return init_err(dev, "command %02x takes one parameter", command);

		/* How the low bits are decoded is not known. */
		page = init[at + 2];
		if ((page & CO5300_PAGE_GROUP) == CO5300_PAGE_POWER &&
		    !device_property_present(dev, "chipone,allow-power-page"))
			return init_err(dev, "page %02x needs chipone,allow-power-page", page);
	}

	config->init = init;
	config->init_size = size;

	return 0;
}

int co5300_read_config(struct co5300 *co)
{
	static const char * const formats[] = { "rgb565", "rgb888" };
	struct co5300_config *config = &co->config;
	struct device *dev = co->dev;
	int format;

	format = panels_read_choice(dev, "chipone,pixel-format", formats, ARRAY_SIZE(formats),
				    co->bus->default_cpp == 3);
	if (format < 0 || read_resolution(dev, config))
		return -EINVAL;

	config->cpp = format ? 3 : 2;

	if (read_even(dev, "chipone,column-offset", &config->column, 1, 0,
		      CO5300_MAX_SIDE - config->width) ||
	    read_even(dev, "chipone,row-offset", &config->row, 1, 0,
		      CO5300_MAX_SIDE - config->height) ||
	    panels_read_cells(dev, "width-mm", &config->width_mm, 1, 1, CO5300_MAX_MM) ||
	    panels_read_cells(dev, "height-mm", &config->height_mm, 1, 1, CO5300_MAX_MM) ||
	    panels_read_cells(dev, "chipone,health-check-ms", &config->health_ms, 1,
			      CO5300_MIN_HEALTH_MS, CO5300_MAX_HEALTH_MS))
		return -EINVAL;

	return read_init(dev, config);
}
