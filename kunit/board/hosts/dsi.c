// SPDX-License-Identifier: GPL-2.0-only
/* A DSI host. It is powered only between its pre_enable and its post_disable. */

#include <linux/media-bus-format.h>

#include <drm/drm_connector.h>
#include <drm/drm_mipi_dsi.h>

#include <video/mipi_display.h>

#include "../faults.h"
#include "../models/co5300.h"
#include "display.h"
#include "dsi.h"

#define PACKET_NS	10000
#define LP_BYTE_NS	800	/* 10 Mbit/s */
#define HS_BYTE_NS	25	/* 320 Mbit/s */
/* A command fits in the time of a packet; this many bytes more do not. */
#define COMMAND_BYTES	8
/* The longest packet that sun6i_mipi_dsi takes. */
#define MAX_PACKET	250
/* In command mode: up to a frame until TE, and a frame to send. */
#define PUSH_MS		34

struct dsi_host {
	struct host host;
	struct mipi_dsi_host dsi;
	struct mipi_dsi_device *device;
};

static struct dsi_host *to_dsi(struct host *host)
{
	return container_of(host, struct dsi_host, host);
}

static int dsi_attach(struct mipi_dsi_host *host, struct mipi_dsi_device *device)
{
	struct dsi_host *dsi = container_of(host, struct dsi_host, dsi);
	int ret = board_fault("dsi");

	if (dsi->host.slot->knobs.video_only && !(device->mode_flags & MIPI_DSI_MODE_VIDEO))
		return -EINVAL;
	if (ret)
		return ret;

	dsi->device = device;
	if (dsi->host.slot->knobs.prepares_early) {
		dsi->host.powered = true;
		drm_panel_prepare(compat_find_panel(device->dev.of_node));
	}

	return 0;
}

static int dsi_detach(struct mipi_dsi_host *host, struct mipi_dsi_device *device)
{
	container_of(host, struct dsi_host, dsi)->device = NULL;

	return 0;
}

s64 dsi_packet_ns(size_t size, bool low_power)
{
	if (size <= COMMAND_BYTES)
		return PACKET_NS;

	return PACKET_NS + size * (low_power ? LP_BYTE_NS : HS_BYTE_NS);
}

static ssize_t dsi_transfer(struct mipi_dsi_host *host, const struct mipi_dsi_msg *msg)
{
	struct dsi_host *dsi = container_of(host, struct dsi_host, dsi);
	struct slot *slot = dsi->host.slot;
	bool low_power = msg->flags & MIPI_DSI_MSG_USE_LPM;
	const u8 *bytes = msg->tx_buf;
	int fault = board_fault("dsi");
	ssize_t ret = 0;

	board_sleep_until(ktime_get_boottime() +
			  dsi_packet_ns(msg->tx_len, low_power || slot->knobs.slow_long_writes));
	if (fault && !board_faults.arrives)
		return fault;
	if (msg->tx_len > MAX_PACKET)
		return -EMSGSIZE;

	spin_lock(&slot->lock);
	if (!dsi->host.powered) {
		slot_violate(slot, "command %02x while the host is down", bytes[0]);
		ret = -EIO;
	} else if (slot->knobs.deaf_in_video && slot->video.on) {
		slot->stats.dropped++;
	} else if (msg->type == MIPI_DSI_DCS_READ) {
		*(u8 *)msg->rx_buf = co5300_model_read(slot, bytes[0]);
		ret = !slot->knobs.read_gives_0;
	} else {
		co5300_model_dsi_write(slot, bytes, msg->tx_len, low_power);
		ret = msg->tx_len;
	}
	spin_unlock(&slot->lock);

	return fault ?: ret;
}

static const struct mipi_dsi_host_ops dsi_ops = {
	.attach = dsi_attach,
	.detach = dsi_detach,
	.transfer = dsi_transfer,
};

static int dsi_bind(struct host *host, struct drm_device *drm)
{
	return to_dsi(host)->device ? 0 : -EPROBE_DEFER;
}

/* Sections 6.4.1 and 6.4.4. Faults were reported at 480 Mbit/s, and watches ship at up to 460. */
static void check_rates(struct slot *slot, const struct mipi_dsi_device *device, u32 needed_kbps)
{
	bool clocks = slot->knobs.takes_rates == RATES_ARE_CLOCKS;
	u32 lp_hz = device->lp_rate << clocks, kbps = (device->hs_rate << clocks) / 1000;

	if (lp_hz < NSEC_PER_SEC / 75 || lp_hz > NSEC_PER_SEC / 50)
		slot_violate(slot, "TLPX of a low-power clock of %u Hz", lp_hz);

	/* omapdrm takes the least that is enough, and no clock below 150 MHz. */
	if (clocks ? kbps < max(needed_kbps, 300000U) || kbps > 500000 :
		     kbps < needed_kbps || kbps > min(needed_kbps * 3 / 2, 460000U))
		slot_violate(slot, "%u kbit/s on a lane that needs %u", kbps, needed_kbps);
}

static bool dsi_start(struct host *host, struct video *video)
{
	struct mipi_dsi_device *device = to_dsi(host)->device;

	video->lanes = device->lanes;
	video->bus_format = device->format == MIPI_DSI_FMT_RGB565 ? MEDIA_BUS_FMT_RGB565_1X16 :
								    MEDIA_BUS_FMT_RGB888_1X24;

	if (host->slot->knobs.takes_rates)
		check_rates(host->slot, device, video->mode.clock / device->lanes *
			    mipi_dsi_pixel_format_to_bpp(device->format));
	if (host->slot->knobs.lines_of_4 && video->mode.hdisplay % 4)
		slot_violate(host->slot, "a line of %u pixels is sheared", video->mode.hdisplay);

	return device->mode_flags & MIPI_DSI_MODE_VIDEO;
}

static void dsi_flush(struct host *host)
{
	struct slot *slot = host->slot;

	if (to_dsi(host)->device->mode_flags & MIPI_DSI_MODE_VIDEO)
		return;

	board_sleep_until(ktime_get_boottime() + MS(PUSH_MS));

	spin_lock(&slot->lock);
	if (slot->video.pixels)
		co5300_model_dsi_frame(slot, &slot->video);
	spin_unlock(&slot->lock);
}

static void dsi_release(void *host)
{
	mipi_dsi_host_unregister(host);
}

static int dsi_probe(struct platform_device *pdev)
{
	struct device *dev = &pdev->dev;
	struct dsi_host *dsi = devm_kzalloc(dev, sizeof(*dsi), GFP_KERNEL);

	if (!dsi)
		return -ENOMEM;

	dsi->host = (struct host){ dev, &board_slots[SLOT_DSI], DRM_MODE_CONNECTOR_DSI,
				   .bind = dsi_bind, .start = dsi_start, .flush = dsi_flush };
	dsi->dsi.dev = dev;
	dsi->dsi.ops = &dsi_ops;

	return mipi_dsi_host_register(&dsi->dsi) ?:
	       devm_add_action_or_reset(dev, dsi_release, &dsi->dsi) ?:
	       devm_display_add(&dsi->host);
}

BOARD_DRIVER(dsi);
