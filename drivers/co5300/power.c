// SPDX-License-Identifier: GPL-2.0-only
/* The CO5300's power sequence: sections 6.5 to 6.7 of the TOQ206XVT-01 datasheet. */

#include "co5300.h"

#define AT_LEAST(symbol, from, to, us, meaning) \
	{ symbol, CO5300_##from, CO5300_##to, us, PANELS_NO_MAX, meaning }

/* The lower-case symbols are the controller's rules and its vendors' practice, not the sheet's. */
const struct panels_interval co5300_sequence[] = {
	AT_LEAST("Ton1", IOVCC_ON, VCI_ON, 1, "IOVCC to VCI"),
	AT_LEAST("T2", VCI_ON, RESET_HIGH, PANELS_MS(10), "rails up to reset high"),
	AT_LEAST("wake", RESET_LOW, RESET_HIGH, PANELS_MS(3), "reset low, to end deep standby"),
	AT_LEAST("T3", RESET_HIGH, COMMAND, PANELS_MS(10), "reset high to first command"),
	AT_LEAST("tRESET", RESET_HIGH, SLEEP_OUT, PANELS_MS(120), "reset high to sleep-out"),
	AT_LEAST("silence", SLEEP_OUT, COMMAND, PANELS_MS(60), "sleep-out to next command"),
	AT_LEAST("T4", SLEEP_OUT, DISPLAY_ON_SENT, PANELS_MS(60), "sleep-out to display-on"),
	AT_LEAST("awake", SLEEP_OUT, SLEEP_IN, PANELS_MS(120), "sleep-out to sleep-in"),
	AT_LEAST("T5", DISPLAY_OFF_SENT, SLEEP_IN, 1, "display-off to sleep-in"),
	AT_LEAST("asleep", SLEEP_IN, COMMAND, PANELS_MS(CO5300_SETTLE_MS),
		 "sleep-in to next command"),
	AT_LEAST("rest", SLEEP_IN, SLEEP_OUT, PANELS_MS(120), "sleep-in to sleep-out"),
	AT_LEAST("standby", SLEEP_IN, STANDBY_SENT, PANELS_MS(120), "sleep-in to deep standby"),
	AT_LEAST("T6", SLEEP_IN, RESET_LOW, PANELS_MS(83), "sleep-in to reset low"),
	AT_LEAST("T8", RESET_LOW, VCI_OFF, 0, "reset low to VCI off"),
	AT_LEAST("blanking", RESET_AWAKE, VCI_OFF, PANELS_MS(120), "reset while awake to VCI off"),
	AT_LEAST("Toff1", VCI_OFF, IOVCC_OFF, 1, "VCI off to IOVCC off"),
	{ }
};

int devm_co5300_get_power(struct co5300 *co)
{
	struct device *dev = co->dev;
	bool keep_vci = true;
	int ret;

	if (!device_property_present(dev, "reset-gpios"))
		return panels_refuse(dev, -EINVAL, "reset-gpios: is missing\n");

	ret = devm_panels_record_init(dev, &co->record, co5300_sequence);
	if (ret)
		return ret;

	/* Whatever the boot loader set up is not to be trusted. */
	ret = panels_get_gpio(dev, "reset", GPIOD_OUT_HIGH, &co->reset);
	if (ret)
		return ret;
	panels_seq_mark(&co->record.seq, CO5300_RESET_LOW);

	/* It may be on under a lit panel, which must not lose VCI in mid-scan. */
	ret = panels_get_enable_pin(dev, &keep_vci, &co->vci_en);
	if (ret)
		return ret;

	/* In deep standby reset stays high, and the other user of a rail may cut it at any time. */
	co->vci.reset = co->reset;
	co->iovcc.reset = co->reset;

	ret = devm_panels_rail_get(&co->record, &co->iovcc, "iovcc");
	if (!ret)
		ret = devm_panels_rail_get(&co->record, &co->vci, "vci");
	if (!ret && device_property_present(dev, "vbat-supply"))
		ret = devm_panels_rail_get(&co->record, &co->vbat, "vbat");

	return ret;
}

static void co5300_assert_reset(struct co5300 *co)
{
	struct panels_sequence *seq = &co->record.seq;

	if (co->stage == CO5300_RESET)
		return;

	panels_seq_wait(seq, CO5300_RESET_LOW);
	gpiod_set_value_cansleep(co->reset, 1);
	panels_seq_mark(seq, CO5300_RESET_LOW);
	if (co->stage >= CO5300_AWAKE)
		panels_seq_mark(seq, CO5300_RESET_AWAKE);

	co->stage = CO5300_RESET;
	co->modes_sent = false;
	co->resets++;
}

void co5300_pulse_reset(struct co5300 *co)
{
	co5300_assert_reset(co);

	panels_seq_wait(&co->record.seq, CO5300_RESET_HIGH);
	gpiod_set_value_cansleep(co->reset, 0);
	panels_seq_mark(&co->record.seq, CO5300_RESET_HIGH);
	co->stage = CO5300_ASLEEP;
}

static void co5300_drop_rails(struct co5300 *co)
{
	struct panels_sequence *seq = &co->record.seq;

	panels_seq_wait(seq, CO5300_VCI_OFF);
	panels_rail_drop(&co->vbat);
	gpiod_set_value_cansleep(co->vci_en, 0);
	panels_rail_drop(&co->vci);
	panels_seq_mark(seq, CO5300_VCI_OFF);

	/* IOVCC must outlast VCI; but if the two are one rail, holding it would hold both. */
	if (!co->vci_en && co->rails_differ && panels_rail_is_on(&co->vci))
		return;

	panels_seq_wait(seq, CO5300_IOVCC_OFF);
	panels_rail_drop(&co->iovcc);
	panels_seq_mark(seq, CO5300_IOVCC_OFF);
}

static void co5300_compare_rails(struct co5300 *co)
{
	co->rails_differ |= panels_rail_is_on(&co->vci) != panels_rail_is_on(&co->iovcc);
}

static int co5300_take_rails(struct co5300 *co)
{
	struct panels_sequence *seq = &co->record.seq;
	int ret;

	co->vci_is_shared = panels_rail_is_on(&co->vci);
	co5300_compare_rails(co);

	ret = panels_rail_take(&co->iovcc);
	if (ret)
		return ret;
	panels_seq_mark(seq, CO5300_IOVCC_ON);
	co5300_compare_rails(co);

	panels_seq_wait(seq, CO5300_VCI_ON);
	ret = panels_rail_take(&co->vci);
	if (ret)
		return ret;
	gpiod_set_value_cansleep(co->vci_en, 1);

	if (co->vbat.regulator)
		ret = panels_rail_take(&co->vbat);

	/* The sheet counts T2 from IOVCC; from the last rail is safe for all three. */
	panels_seq_mark(seq, CO5300_VCI_ON);

	return ret;
}

/* Rails and reset. Sends no command. */
int co5300_power_on(struct co5300 *co)
{
	int ret;

	lockdep_assert_held(&co->lock);

	if (co->record.state != PANELS_OFF)
		return 0;

	co5300_assert_reset(co);

	ret = co5300_take_rails(co);
	if (ret) {
		co5300_drop_rails(co);
		return ret;
	}

	co5300_pulse_reset(co);
	panels_record_state(&co->record, PANELS_POWERED);

	return 0;
}
EXPORT_SYMBOL_NS_GPL(co5300_power_on, DRM_PANELS);

/* The init. It is sent at every wake, in case the controller has reset itself. */
int co5300_configure(struct co5300 *co)
{
	int err = 0;

	if (co->record.state == PANELS_OFF)
		return -ENXIO;
	if (co->stage >= CO5300_AWAKE)
		return 0;

	/* A host may enable the panel again without preparing it. */
	if (co->stage < CO5300_ASLEEP)
		co5300_pulse_reset(co);

	co5300_send_init(co, &err);
	co->stage = err ? CO5300_ASLEEP : CO5300_READY;

	return err;
}
EXPORT_SYMBOL_NS_GPL(co5300_configure, DRM_PANELS);

int co5300_sleep_out(struct co5300 *co)
{
	struct panels_sequence *seq = &co->record.seq;
	int err = 0;

	panels_seq_wait(seq, CO5300_SLEEP_OUT);
	co5300_send(co, &err, MIPI_DCS_EXIT_SLEEP_MODE);
	panels_seq_mark(seq, CO5300_SLEEP_OUT);

	/* A command that failed may still have arrived. */
	co->stage = CO5300_AWAKE;
	if (err)
		co5300_assert_reset(co);

	return err;
}

/* Init and sleep-out. Returns once the controller takes video. */
int co5300_wake(struct co5300 *co)
{
	int ret = co5300_configure(co);

	if (ret || co->stage != CO5300_READY)
		return ret;

	ret = co5300_sleep_out(co);
	panels_sleep_until(ktime_add_ms(ktime_get_boottime(), CO5300_SETTLE_MS));

	return ret;
}
EXPORT_SYMBOL_NS_GPL(co5300_wake, DRM_PANELS);

/* Without it, a controller whose rails stay up draws some 13 mA more. */
void co5300_deep_standby(struct co5300 *co)
{
	int err = 0;

	if (co->stage != CO5300_READY)
		return;

	panels_seq_pass(&co->record.seq, CO5300_STANDBY_SENT);
	co5300_send(co, &err, CO5300_DEEP_STANDBY, CO5300_DEEP_STANDBY_ENTER);
	co->stage = err ? CO5300_ASLEEP : CO5300_STANDBY;
}

/* Display-off and sleep-in. If either fails, a reset stands in for them. */
void co5300_sleep(struct co5300 *co)
{
	struct panels_sequence *seq = &co->record.seq;
	int err = 0;

	WRITE_ONCE(co->keep_lit, false);
	if (co->record.state == PANELS_LIT)
		panels_record_state(&co->record, PANELS_POWERED);
	if (co->stage < CO5300_AWAKE)
		return;

	co->stage = CO5300_AWAKE;
	co5300_send(co, &err, MIPI_DCS_SET_DISPLAY_OFF);
	panels_seq_mark(seq, CO5300_DISPLAY_OFF_SENT);

	panels_seq_wait(seq, CO5300_SLEEP_IN);
	co5300_send(co, &err, MIPI_DCS_ENTER_SLEEP_MODE);
	if (err) {
		co5300_assert_reset(co);
		return;
	}
	panels_seq_mark(seq, CO5300_SLEEP_IN);
	co->stage = CO5300_READY;

	/* This host will be down by the time that the power goes. */
	if (co->vci_is_shared && !co->bus->always_up)
		co5300_deep_standby(co);
}
EXPORT_SYMBOL_NS_GPL(co5300_sleep, DRM_PANELS);

/* Reset and rails. Sends no command. */
void co5300_power_off(struct co5300 *co)
{
	lockdep_assert_held(&co->lock);

	if (co->record.state == PANELS_OFF)
		return;

	/* Reset must be low before VCI goes. Where VCI stays, that would only cost current. */
	if (co->stage != CO5300_STANDBY || co->vci_en || !co->vci_is_shared)
		co5300_assert_reset(co);

	co5300_drop_rails(co);
	WRITE_ONCE(co->keep_lit, false);
	panels_record_state(&co->record, PANELS_OFF);
}
EXPORT_SYMBOL_NS_GPL(co5300_power_off, DRM_PANELS);
