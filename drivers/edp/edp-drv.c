// SPDX-License-Identifier: GPL-2.0-only
/* Binding an eDP panel, on the platform bus or the DP AUX bus. */

#include <linux/debugfs.h>
#include <linux/i2c.h>
#include <linux/module.h>
#include <linux/platform_device.h>
#include <linux/seq_file.h>

#include <drm/display/drm_dp_aux_bus.h>

#include "edp.h"

static void edp_show_status(struct panels_status *status, struct seq_file *s)
{
	static const char * const hpd[] = {
		[EDP_HPD_UNKNOWN] = "unknown",
		[EDP_HPD_HIGH] = "high",
		[EDP_HPD_TIMEOUT] = "timeout",
		[EDP_HPD_UNUSED] = "unused",
	};
	static const char * const edid[] = {
		[EDP_EDID_UNREAD] = "unread",
		[EDP_EDID_USED] = "used",
		[EDP_EDID_FOREIGN] = "foreign",
		[EDP_EDID_ABSENT] = "absent",
		[EDP_EDID_UNUSABLE] = "unusable",
		[EDP_EDID_NO_BUS] = "no-bus",
	};
	struct edp *edp = container_of(status, struct edp, lcd.status);

	seq_printf(s, "hpd: %s\nedid: %s\n", hpd[READ_ONCE(edp->hpd_status)],
		   edid[READ_ONCE(edp->edid_status)]);
}

static int edp_bist_get(void *data, u64 *value)
{
	struct edp *edp = data;

	*value = READ_ONCE(edp->lcd.pins[EDP_BIST].level);

	return 0;
}

static int edp_bist_set(void *data, u64 value)
{
	struct edp *edp = data;

	if (value > 1)
		return -EINVAL;

	guard(mutex)(&edp->lcd.lock);
	edp->lcd.pins[EDP_BIST].level = value;
	panels_lcd_set_pins(&edp->lcd, edp->lcd.state != LCD_OFF);

	return 0;
}
DEFINE_DEBUGFS_ATTRIBUTE(edp_bist_fops, edp_bist_get, edp_bist_set, "%llu\n");

static int edp_read_properties(struct edp *edp, struct device *dev)
{
	struct panels_lcd_pin *dbc = &edp->lcd.pins[EDP_DBC];
	struct device_node *timing;

	edp->no_hpd = device_property_present(dev, "no-hpd");
	if (edp->no_hpd && device_property_present(dev, "hpd-gpios"))
		return panels_err_probe(dev, -EINVAL, "no-hpd: contradicts hpd-gpios\n");

	if (device_property_present(dev, "dbc-gpios") && !edp->desc->has_dbc)
		return panels_err_probe(dev, -EINVAL, "dbc-gpios: this panel has no DBC_EN pin\n");

	edp->lcd.pins[EDP_BIST].name = "bist";
	dbc->name = "dbc";
	dbc->level = device_property_present(dev, "huawei,dynamic-backlight");
	if (dbc->level && !device_property_present(dev, "dbc-gpios"))
		return panels_err_probe(dev, -EINVAL,
					"huawei,dynamic-backlight: needs dbc-gpios\n");

	timing = of_get_child_by_name(dev->of_node, "panel-timing");
	edp->mode_overridden = timing;
	of_node_put(timing);

	return 0;
}

/* The HPD pin and the whole EDID may be acquired after the probe, so they are not managed. */
static void edp_release(void *data)
{
	struct edp *edp = data;

	/* The host owns the AUX channel; leave it usable. */
	if (edp_has_aux(edp))
		drm_dp_dpcd_set_powered(edp->aux, true);
	if (edp->hpd)
		gpiod_put(edp->hpd);
	if (!edp->aux || edp->ddc != &edp->aux->ddc)
		i2c_put_adapter(edp->ddc);
	drm_edid_free(edp->edid);
	drm_edid_free(edp->base_block);
}

static int edp_get_resources(struct edp *edp, struct device *dev)
{
	struct device_node *np;
	int ret;

	ret = devm_add_action(dev, edp_release, edp);
	if (ret)
		return ret;

	np = of_parse_phandle(dev->of_node, "ddc-i2c-bus", 0);
	if (np)
		edp->ddc = of_get_i2c_adapter_by_node(np);
	else if (edp->aux)
		edp->ddc = &edp->aux->ddc;
	of_node_put(np);
	if (np && !edp->ddc)
		return panels_err_probe(dev, -EPROBE_DEFER,
					"ddc-i2c-bus: cannot get the adapter\n");

	ret = panels_edp_get_hpd(edp);
	if (ret)
		return panels_err_probe(dev, ret, "hpd-gpios: cannot get the pin\n");

	return panels_get_gpio(dev, "enable", GPIOD_ASIS, &edp->lcd.enable);
}

static int edp_probe(struct device *dev, struct drm_dp_aux *aux)
{
	static const char * const known[] = {
		"power-supply", "backlight", "ddc-i2c-bus", "enable-gpios", "hpd-gpios", "no-hpd",
		"bist-gpios", "dbc-gpios", "huawei,dynamic-backlight", "rotation", "panel-timing",
		NULL
	};
	struct edp *edp;
	int ret;

	ret = panels_check_node(dev, known);
	if (ret)
		return ret;

	edp = devm_drm_panel_alloc(dev, struct edp, lcd.panel.base, &panels_lcd_funcs,
				   DRM_MODE_CONNECTOR_eDP);
	if (IS_ERR(edp))
		return PTR_ERR(edp);

	edp->desc = device_get_match_data(dev);
	if (!edp->desc)
		return -ENODEV;

	edp->dev = dev;
	edp->aux = aux;
	edp->lcd.ops = &panels_edp_ops;
	edp->lcd.status.show = edp_show_status;
	dev_set_drvdata(dev, edp);

	ret = edp_read_properties(edp, dev);
	if (ret)
		return ret;

	ret = edp_get_resources(edp, dev);
	if (ret)
		return ret;

	ret = devm_panels_lcd_init(&edp->lcd, &edp->desc->sheet);
	if (ret)
		return ret;

	ret = devm_panels_edp_enable_pm(edp);
	if (ret)
		return ret;

	if (edp->lcd.pins[EDP_BIST].gpio)
		debugfs_create_file_unsafe("bist", 0644, edp->lcd.status.dir, edp, &edp_bist_fops);

	return panels_lcd_add(&edp->lcd);
}

static int edp_platform_probe(struct platform_device *pdev)
{
	return edp_probe(&pdev->dev, NULL);
}

static struct platform_driver edp_platform_driver = {
	.probe = edp_platform_probe,
	.driver = {
		.name = "drm-panels-edp",
		.of_match_table = panels_edp_of_match,
		.pm = pm_ptr(&panels_edp_pm_ops),
		.probe_type = PROBE_PREFER_ASYNCHRONOUS,
		.suppress_bind_attrs = true,
	},
};

static int edp_aux_probe(struct dp_aux_ep_device *ep)
{
	return edp_probe(&ep->dev, ep->aux);
}

static struct dp_aux_ep_driver edp_aux_driver = {
	.probe = edp_aux_probe,
	.driver = {
		.name = "drm-panels-edp",
		.of_match_table = panels_edp_of_match,
		.pm = pm_ptr(&panels_edp_pm_ops),
		.probe_type = PROBE_PREFER_ASYNCHRONOUS,
		.suppress_bind_attrs = true,
	},
};

static int __init edp_init(void)
{
	int ret;

	ret = platform_driver_register(&edp_platform_driver);
	if (ret || !HAVE_DP_AUX_BUS)
		return ret;

	if (PANELS_QUIRKS && panels_quirk_aux_needs_sync_probe())
		edp_aux_driver.driver.probe_type = PROBE_FORCE_SYNCHRONOUS;

	ret = dp_aux_dp_driver_register(&edp_aux_driver);
	if (ret)
		platform_driver_unregister(&edp_platform_driver);

	return ret;
}
module_init(edp_init);

static void __exit edp_exit(void)
{
	if (HAVE_DP_AUX_BUS)
		dp_aux_dp_driver_unregister(&edp_aux_driver);
	platform_driver_unregister(&edp_platform_driver);
}
module_exit(edp_exit);

MODULE_DESCRIPTION("Kingtech DW1562B5Z0 and Huawei 23040475 eDP panels");
MODULE_LICENSE("GPL");
MODULE_IMPORT_NS(DRM_PANELS);
