// SPDX-License-Identifier: GPL-2.0-only
/* TI's DSI to eDP bridge, for ti-sn65dsi86. */

#include <drm/display/drm_dp_helper.h>

#include "../../models/edp.h"
#include "soc.h"

#define DPPLL_SRC		0x0a
#define  PLL_LOCKED		BIT(7)
#define PLL_ENABLE		0x0d
#define ENH_FRAME		0x5a
#define  VSTREAM_ENABLE		BIT(3)
#define DATA_FORMAT		0x5b
#define  BPP_18			BIT(0)
#define AUX_WDATA		0x64
#define AUX_ADDRESS		0x74	/* three bytes, the highest first */
#define AUX_LENGTH		0x77
#define AUX_CMD			0x78
#define  AUX_REQUEST_SHIFT	4
#define  AUX_SEND		BIT(0)
#define AUX_RDATA		0x79
#define ML_TX_MODE		0x96
#define  LINK_OFF		0x00
#define  LINK_NORMAL		0x01
#define  LINK_TRAIN		0x0a
#define AUX_STATUS		0xf4
#define  AUX_TIMED_OUT		BIT(3)
#define  AUX_NACKED		BIT(6)

static void send_aux(struct slot *slot, u8 *regs)
{
	const u8 *address = &regs[AUX_ADDRESS];
	struct drm_dp_aux_msg msg = {
		.request = regs[AUX_CMD] >> AUX_REQUEST_SHIFT,
		.address = address[0] << 16 | address[1] << 8 | address[2],
		.size = regs[AUX_LENGTH],
	};
	ssize_t ret;

	msg.buffer = &regs[msg.request & DP_AUX_I2C_READ ? AUX_RDATA : AUX_WDATA];

	spin_lock(&slot->lock);
	ret = edp_model_aux(slot, &msg);
	spin_unlock(&slot->lock);

	regs[AUX_CMD] &= ~AUX_SEND;
	if (ret < 0)
		regs[AUX_STATUS] = AUX_TIMED_OUT;
	else if (msg.reply)
		regs[AUX_STATUS] = AUX_NACKED;
}

static bool train_link(struct slot *slot)
{
	bool ready;

	spin_lock(&slot->lock);
	ready = edp_model_hpd(slot);
	spin_unlock(&slot->lock);
	slot_set_link(slot, ready);

	return ready;
}

void sn65dsi86_write(u8 *regs, u8 reg)
{
	struct slot *slot = &board_slots[SLOT_EDP];

	if (reg == AUX_CMD && (regs[reg] & AUX_SEND)) {
		send_aux(slot, regs);
	} else if (reg == AUX_STATUS) {
		regs[reg] = 0;
	} else if (reg == PLL_ENABLE && regs[reg]) {
		regs[DPPLL_SRC] |= PLL_LOCKED;
	} else if (reg == ML_TX_MODE && regs[reg] == LINK_TRAIN) {
		regs[reg] = train_link(slot) ? LINK_NORMAL : LINK_OFF;
	} else if (reg == ENH_FRAME) {
		slot->video.bpc = regs[DATA_FORMAT] & BPP_18 ? 6 : 8;
		slot_run_video(slot, (regs[reg] & VSTREAM_ENABLE) && slot->link &&
			       dsim_sends_video(slot));
	}
}
