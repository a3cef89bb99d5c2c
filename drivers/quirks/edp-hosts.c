// SPDX-License-Identifier: GPL-2.0-only
/* Some eDP hosts depend on details of how panel-edp probes. */

#include "../common/common.h"

#define HPD_CHECK_US	1000

/* In Linux 6.1 and 6.6, msm expects the panel to be bound as soon as it has added the device. */
bool panels_quirk_aux_needs_sync_probe(void)
{
	static const struct of_device_id hosts[] = {
		{ .compatible = "qcom,sc7280-edp" },
		{ .compatible = "qcom,sc8180x-edp" },
		{ .compatible = "qcom,sc8280xp-edp" },
		{ }
	};
	struct device_node *np = of_find_matching_node(NULL, hosts);

	of_node_put(np);

	return np;
}

/* mtk_dp reads the sink's capabilities only in this call, so make it even if HPD is a GPIO. */
void panels_quirk_make_host_read_dpcd(struct drm_dp_aux *aux)
{
	if (aux->wait_hpd_asserted)
		aux->wait_hpd_asserted(aux, HPD_CHECK_US);
}
