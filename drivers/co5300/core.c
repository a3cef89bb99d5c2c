// SPDX-License-Identifier: GPL-2.0-only
/* The CO5300's state machine: sections 6.5 to 6.7 of the TOQ206XVT-01 datasheet. */

#include <linux/pinctrl/consumer.h>

#include "co5300.h"

/* A blanked panel sleeps with its supplies on for this long, so that it can wake quickly. */
#define CO5300_AUTOSUSPEND_MS	2000

#define AT_LEAST(symbol, from, to, us, meaning) \
	{ symbol, CO5300_##from, CO5300_##to, us, PANELS_NO_MAX, meaning }

/* Symbols that are words come from the CO5300's rules and public drivers, not the datasheet. */
const struct panels_interval co5300_sequence[] = {
	AT_LEAST("Ton1", IOVCC_ON, VCI_ON, 1, "IOVCC to VCI"),
	AT_LEAST("T2", VCI_ON, RESET_RELEASED, PANELS_MS(10), "rails up to reset high"),
	AT_LEAST("wake", RESET_ASSERTED, RESET_RELEASED, PANELS_MS(3),
		 "reset low, to end deep standby"),
	AT_LEAST("T3", RESET_RELEASED, COMMAND, PANELS_MS(10), "reset high to first command"),
	AT_LEAST("tRESET", RESET_RELEASED, SLEEP_OUT, PANELS_MS(120), "reset high to sleep-out"),
	AT_LEAST("silence", SLEEP_OUT, COMMAND, PANELS_MS(CO5300_SLEEP_OUT_MS),
		 "sleep-out to next command"),
	AT_LEAST("T4", SLEEP_OUT, DISPLAY_ON_SENT, PANELS_MS(60), "sleep-out to display-on"),
	AT_LEAST("awake", SLEEP_OUT, SLEEP_IN, PANELS_MS(120), "sleep-out to sleep-in"),
	AT_LEAST("T5", DISPLAY_OFF_SENT, SLEEP_IN, 1, "display-off to sleep-in"),
	AT_LEAST("asleep", SLEEP_IN, COMMAND, PANELS_MS(CO5300_SETTLE_MS),
		 "sleep-in to next command"),
	AT_LEAST("rest", SLEEP_IN, SLEEP_OUT, PANELS_MS(120), "sleep-in to sleep-out"),
	AT_LEAST("standby", SLEEP_IN, STANDBY_SENT, PANELS_MS(120), "sleep-in to deep standby"),
	AT_LEAST("T6", SLEEP_IN, RESET_ASSERTED, PANELS_MS(83), "sleep-in to reset low"),
	AT_LEAST("T8", RESET_ASSERTED, VCI_OFF, 0, "reset low to VCI off"),
	AT_LEAST("blanking", RESET_WHILE_AWAKE, VCI_OFF, PANELS_MS(120),
		 "reset while awake to VCI off"),
	AT_LEAST("Toff1", VCI_OFF, IOVCC_OFF, 1, "VCI off to IOVCC off"),
	{ }
};

static_assert(ARRAY_SIZE(co5300_sequence) - 1 <= PANELS_MAX_INTERVALS);

static void co5300_enter(struct co5300 *co, enum co5300_state state)
{
	co->state = state;
	panels_status_set_power(&co->status, state == CO5300_ON && !co->needs_init ? PANELS_LIT :
					     state == CO5300_OFF ? PANELS_OFF : PANELS_POWERED);
	if (co->bus->state_changed)
		co->bus->state_changed(co);
}

/* This works in any state, so it is also what follows every error. */
static void co5300_assert_reset(struct co5300 *co)
{
	bool awake = co->state >= CO5300_AWAKE || co->needs_init;
	int err = 0;

	panels_seq_wait(&co->seq, CO5300_RESET_ASSERTED);
	gpiod_set_value_cansleep(co->reset, 1);

	/* Without the pin, try to switch the display off now. The next wake resets it again. */
	co->needs_soft_reset = !co->reset;
	if (!co->reset && awake && !co->commands_blocked)
		co5300_send_soft_reset(co, &err);
	panels_seq_mark(&co->seq, CO5300_RESET_ASSERTED);
	if (awake)
		panels_seq_mark(&co->seq, CO5300_RESET_WHILE_AWAKE);

	co->idle_or_hbm_sent = false;
	co->needs_init = false;
	co5300_enter(co, CO5300_RESET);
}

static void co5300_supplies_off(struct co5300 *co)
{
	panels_seq_wait(&co->seq, CO5300_VCI_OFF);
	panels_supply_disable(&co->vbat);
	gpiod_set_value_cansleep(co->vci_en, 0);
	panels_supply_disable(&co->vci);
	panels_seq_mark(&co->seq, CO5300_VCI_OFF);
	co5300_enter(co, CO5300_OFF);

	/* Section 5: no input may be above IOVCC, and chip select idles high. */
	pinctrl_pm_select_sleep_state(co->dev);

	/* IOVCC must stay on while VCI does, unless both come from the same regulator. */
	if (!co->vci_en && panels_supply_is_on(&co->vci) &&
	    !regulator_is_equal(co->vci.regulator, co->iovcc.regulator))
		return;

	panels_seq_wait(&co->seq, CO5300_IOVCC_OFF);
	panels_supply_disable(&co->iovcc);
	panels_seq_mark(&co->seq, CO5300_IOVCC_OFF);
}

static int co5300_supplies_on(struct co5300 *co)
{
	int ret;

	co->vci_was_on = panels_supply_is_on(&co->vci);

	ret = panels_supply_enable(&co->iovcc);
	if (ret)
		return ret;
	panels_seq_mark(&co->seq, CO5300_IOVCC_ON);

	ret = pinctrl_pm_select_default_state(co->dev);
	if (ret)
		return panels_err(&co->status, ret, "pinctrl-0: cannot select the pins");

	panels_seq_wait(&co->seq, CO5300_VCI_ON);
	ret = panels_supply_enable(&co->vci);
	if (ret)
		return ret;
	gpiod_set_value_cansleep(co->vci_en, 1);

	if (co->vbat.regulator)
		ret = panels_supply_enable(&co->vbat);

	/* The datasheet counts T2 from IOVCC. Counting from the last supply is safe for all. */
	panels_seq_mark(&co->seq, CO5300_VCI_ON);

	return ret;
}

static int co5300_power_on(struct co5300 *co)
{
	int ret;

	/* Reset is not asserted if the controller was left in deep standby. */
	co5300_assert_reset(co);
	ret = co5300_supplies_on(co);
	if (ret)
		co5300_supplies_off(co);

	return ret;
}

/* Is the boot loader's picture there? A DSI host is down during the probe, so assume that. */
static bool co5300_find_picture(struct co5300 *co)
{
	int err = co5300_supplies_on(co);

	/* The supplies may have only just come up, so T2 and T3 apply. */
	panels_seq_wait_and_mark(&co->seq, CO5300_RESET_RELEASED);
	if (co->commands_blocked)
		return !err;

	co5300_send(co, &err, CO5300_PAGE, CO5300_PAGE_USER);

	return !err && co5300_reads_as_lit(co);
}

/* Keep the boot loader's picture, or else reset the panel. It keeps its supplies for now. */
static int co5300_drive_pins(struct co5300 *co)
{
	bool powered = panels_supply_is_on(&co->iovcc) && panels_supply_is_on(&co->vci) &&
		       (!co->vci_en || panels_is_driven(co->vci_en, true));
	bool running = powered && (!co->reset || panels_is_driven(co->reset, false));
	int ret;

	ret = panels_set_output(co->dev, "enable", co->vci_en, powered) ?:
	      panels_set_output(co->dev, "reset", co->reset, !running);
	if (ret)
		return ret;

	/* Reset is not asserted in deep standby, but another device may cut a shared supply. */
	co->vci.quirk.reset = co->reset;
	co->iovcc.quirk.reset = co->reset;

	co5300_enter(co, CO5300_OFF);
	co->needs_init = powered;
	if (!powered)
		pinctrl_pm_select_sleep_state(co->dev);
	else if (running && co5300_find_picture(co))
		co5300_enter(co, CO5300_ON);
	else
		co5300_power_on(co);

	return 0;
}

/* The init is sent at every wake, because the controller may have reset itself in sleep. */
static int co5300_wake(struct co5300 *co)
{
	int err = 0;

	if (co->needs_soft_reset)
		co5300_send_soft_reset(co, &err);
	co->needs_soft_reset = false;

	co5300_send_init(co, &err);
	if (!err && co->bus->fill_memory)
		err = co->bus->fill_memory(co);
	if (err)
		return err;

	panels_seq_wait(&co->seq, CO5300_SLEEP_OUT);
	co5300_send(co, &err, MIPI_DCS_EXIT_SLEEP_MODE);
	panels_seq_mark(&co->seq, CO5300_SLEEP_OUT);

	/* A command that failed may have arrived. Video, too, must wait after sleep-out. */
	co5300_enter(co, CO5300_AWAKE);
	panels_sleep_until(ktime_add_ms(ktime_get_boottime(), CO5300_SETTLE_MS));

	return !err && co->bus->fill_awake ? co->bus->fill_awake(co) : err;
}

static int co5300_step_up(struct co5300 *co)
{
	int err = 0;

	switch (co->state) {
	case CO5300_OFF:
		return co5300_power_on(co);
	case CO5300_STANDBY:
		co5300_assert_reset(co);
		break;
	case CO5300_RESET:
		panels_seq_wait(&co->seq, CO5300_RESET_RELEASED);
		gpiod_set_value_cansleep(co->reset, 0);
		panels_seq_mark(&co->seq, CO5300_RESET_RELEASED);
		co5300_enter(co, CO5300_SLEEP);
		break;
	case CO5300_SLEEP:
		err = co5300_wake(co);
		break;
	default:
		panels_seq_wait(&co->seq, CO5300_DISPLAY_ON_SENT);
		co5300_send(co, &err, MIPI_DCS_SET_DISPLAY_ON);
		panels_seq_mark(&co->seq, CO5300_DISPLAY_ON_SENT);
		co5300_send_controls(co, &err);
		if (err)
			break;

		co->needs_init = false;
		co->needs_repair = false;
		co5300_enter(co, CO5300_ON);
	}

	if (err)
		co5300_assert_reset(co);

	return err;
}

static void co5300_step_down(struct co5300 *co)
{
	/* If VCI stays on, asserting reset costs current. If it goes off, a quirk asserts it. */
	bool skip_reset = PANELS_QUIRKS && co->vci_was_on && !co->vci_en;
	int err = 0;

	if (co->state == CO5300_RESET || (co->state == CO5300_STANDBY && skip_reset)) {
		co5300_supplies_off(co);
		return;
	}

	/* Only the reset pin can end deep standby, so skip that state without one. */
	if (co->state == CO5300_STANDBY || co->commands_blocked ||
	    (co->state == CO5300_SLEEP && !co->reset)) {
		co5300_assert_reset(co);
		return;
	}

	if (co->state == CO5300_ON) {
		co5300_send(co, &err, MIPI_DCS_SET_DISPLAY_OFF);
		panels_seq_mark(&co->seq, CO5300_DISPLAY_OFF_SENT);
	} else if (co->state == CO5300_AWAKE) {
		panels_seq_wait(&co->seq, CO5300_SLEEP_IN);
		co5300_send(co, &err, MIPI_DCS_ENTER_SLEEP_MODE);
		panels_seq_mark(&co->seq, CO5300_SLEEP_IN);
	} else {
		/* From SLEEP to STANDBY. If the supplies stay on, that saves about 13 mA. */
		panels_seq_wait_and_mark(&co->seq, CO5300_STANDBY_SENT);
		co5300_send(co, &err, CO5300_DEEP_STANDBY, CO5300_DEEP_STANDBY_ENTER);
	}

	if (err)
		co5300_assert_reset(co);
	else
		co5300_enter(co, co->state - 1);
}

/* Step until the panel is in @state. After an error it is in CO5300_RESET or below. */
static int co5300_step_to(struct co5300 *co, enum co5300_state state)
{
	int ret = 0;

	lockdep_assert_held(&co->lock);

	/* A host may set a mode before the probe has ended. */
	if (co->state == CO5300_UNKNOWN)
		ret = co5300_drive_pins(co);

	/* A panel that is lit already takes the steps of a wake without a blink. */
	if (co->needs_init && co->state == CO5300_ON && state >= CO5300_AWAKE)
		co->state = CO5300_SLEEP;

	while (!ret && co->state < state)
		ret = co5300_step_up(co);
	while (co->state > state)
		co5300_step_down(co);

	return ret;
}

static void co5300_step_down_to(struct co5300 *co, enum co5300_state state)
{
	if (co->state > state)
		co5300_step_to(co, state);
}

/* The datasheet allows a static discharge to cause faults that a reset clears. */
static void co5300_check_health(struct co5300 *co)
{
	if (co5300_reads_as_lit(co))
		return;

	if (co->has_answered) {
		dev_warn_ratelimited(co->dev, "the panel has reset itself; restoring it\n");
		co5300_assert_reset(co);
	} else if (co->config.health_ms && !co->read_warned) {
		co->read_warned = true;
		dev_warn(co->dev, "chipone,health-check-ms: cannot read the panel; the check is off until it answers\n");
	}
}

static void co5300_repair(struct co5300 *co)
{
	int err = co->bus->repair ? co->bus->repair(co) : 0;

	co5300_send_controls(co, &err);
	co->needs_repair = err;
	if (!err)
		panels_status_set_recovered(&co->status);
}

/* The target is CO5300_ON. Schedule what comes next: the display-on, a retry or a health check. */
static void co5300_schedule_work(struct co5300 *co)
{
	unsigned int delay_ms = 0;

	if (co->state == CO5300_ON && !co->needs_repair) {
		co->retry_ms = 0;
		delay_ms = co->config.health_ms;
		if (!delay_ms)
			return;

		/* It has just been lit, so a read that fails now fails through the wiring. */
		if (!co->has_answered)
			co5300_reads_as_lit(co);
	} else if (co->state != CO5300_AWAKE) {
		co->retry_ms = clamp(2 * co->retry_ms, 1U * CO5300_MIN_RETRY_MS,
				     1U * CO5300_MAX_RETRY_MS);
		delay_ms = co->retry_ms;
	}

	mod_delayed_work(system_long_wq, &co->work, msecs_to_jiffies(delay_ms));
}

/* A blank only changes the target, because cancelling this work could deadlock. */
static void co5300_work(struct work_struct *work)
{
	struct co5300 *co = container_of(to_delayed_work(work), struct co5300, work);
	bool was_reset;
	int ret = 0;

	guard(mutex)(&co->lock);
	if (co->target != CO5300_ON || co->lit_in_suspend)
		return;

	if (co->state == CO5300_ON && !co->needs_init) {
		if (co->needs_repair)
			co5300_repair(co);
		else if (co->config.health_ms && !co->suspending)
			co5300_check_health(co);
	}

	if ((co->state != CO5300_ON || co->needs_init) && co->bus->wait_for_frame) {
		was_reset = co->state != CO5300_AWAKE;
		ret = co5300_step_to(co, CO5300_AWAKE);
		if (!ret) {
			/* It may take DRM's locks, and a modeset takes ours inside those. */
			mutex_unlock(&co->lock);
			ret = co->bus->wait_for_frame(co, was_reset);
			mutex_lock(&co->lock);

			if (co->target != CO5300_ON || delayed_work_pending(&co->work))
				return;
			if (ret)
				co5300_assert_reset(co);
		}
	}

	if (!ret)
		co5300_step_to(co, CO5300_ON);
	co5300_schedule_work(co);
}

/* What DRM's callbacks call. If CO5300_ON cannot be reached now, it is tried again later. */
int co5300_set_state(struct co5300 *co, enum co5300_state target)
{
	int ret = 0;

	panels_pm_lock(co->dev, &co->lock);
	WRITE_ONCE(co->target, co->shut_down ? CO5300_OFF : target);

	/* It must go off in order if the board will cut a supply. */
	if (pm_suspend_target_state == PM_SUSPEND_MEM &&
	    (co->iovcc.quirk.off_in_suspend || co->vci.quirk.off_in_suspend ||
	     co->vbat.quirk.off_in_suspend) && co->lit_in_suspend) {
		dev_warn_once(co->dev, "always_on: a supply has regulator-off-in-suspend\n");
		co->lit_in_suspend = false;
	}

	if (co->shut_down) {
		ret = -ESHUTDOWN;
	} else if (co->lit_in_suspend) {
		/* co5300_end_suspend() applies the last target. */
	} else if (target == CO5300_OFF) {
		/* Normally it stops in sleep, and runtime PM does the rest later. */
		co5300_step_down_to(co, CO5300_SLEEP);
		if (co->state != CO5300_SLEEP || co->suspending || !pm_runtime_enabled(co->dev))
			co5300_step_down_to(co, CO5300_OFF);
	} else if (target == CO5300_ON) {
		/* A host may start its video only after we return, so the work waits for that. */
		co->retry_ms = 0;
		if (co->bus->wait_for_frame && co->state != CO5300_ON)
			target = CO5300_AWAKE;
		ret = co5300_step_to(co, target);
		co5300_schedule_work(co);
	} else {
		ret = co5300_step_to(co, target);
	}

	pm_runtime_mark_last_busy(co->dev);
	panels_pm_unlock(co->dev, &co->lock);

	return ret;
}
EXPORT_SYMBOL_NS_GPL(co5300_set_state, DRM_PANELS);

/* Call this after every step that can fail, so that a failed probe keeps the old picture. */
int co5300_take_over(struct co5300 *co)
{
	int ret;

	panels_pm_lock(co->dev, &co->lock);
	ret = co->state == CO5300_UNKNOWN ? co5300_drive_pins(co) : 0;
	if (!pm_runtime_enabled(co->dev) && co->target == CO5300_OFF && co->state != CO5300_ON)
		co5300_step_down_to(co, CO5300_OFF);
	pm_runtime_mark_last_busy(co->dev);
	panels_pm_unlock(co->dev, &co->lock);

	return ret;
}
EXPORT_SYMBOL_NS_GPL(co5300_take_over, DRM_PANELS);

/* Switch off and stay off: at a system shutdown, and before the bus's resources are released. */
void co5300_shutdown(struct co5300 *co)
{
	mutex_lock(&co->lock);
	co->shut_down = true;
	WRITE_ONCE(co->target, CO5300_OFF);
	co5300_step_down_to(co, CO5300_OFF);
	mutex_unlock(&co->lock);

	cancel_delayed_work_sync(&co->work);
}
EXPORT_SYMBOL_NS_GPL(co5300_shutdown, DRM_PANELS);

int co5300_runtime_suspend(struct device *dev)
{
	struct co5300 *co = dev_get_drvdata(dev);

	guard(mutex)(&co->lock);
	if (co->target != CO5300_OFF || co->state == CO5300_ON)
		return -EBUSY;

	co5300_step_down_to(co, CO5300_OFF);

	return 0;
}
EXPORT_SYMBOL_NS_GPL(co5300_runtime_suspend, DRM_PANELS);

/* System sleep does not wait for runtime PM. A lit panel goes off when DRM blanks it, later. */
static void co5300_begin_suspend(struct co5300 *co, bool keeps_power)
{
	/* On DSI the display-on of a recent modeset may still be to come. */
	if (READ_ONCE(co->always_on))
		flush_delayed_work(&co->work);

	guard(mutex)(&co->lock);
	co->suspending = true;
	co->lit_in_suspend = keeps_power && co->always_on && co->target == CO5300_ON &&
			     co->state == CO5300_ON;
	if (co->target == CO5300_OFF)
		co5300_step_down_to(co, CO5300_OFF);
}

static void co5300_end_suspend(struct co5300 *co)
{
	bool was_lit;

	guard(mutex)(&co->lock);
	was_lit = co->lit_in_suspend;
	co->lit_in_suspend = false;
	co->suspending = false;
	if (!was_lit)
		return;

	if (co->target != CO5300_ON) {
		co5300_step_down_to(co, co->target);
		return;
	}

	/* Controls may have changed, and the board may have cut the power without saying so. */
	co->needs_repair = true;
	co5300_check_health(co);
	if (!co->has_answered) {
		co->needs_init = true;
		panels_seq_mark(&co->seq, CO5300_RESET_RELEASED);
	}
	mod_delayed_work(system_long_wq, &co->work, 0);
}

/* Not PM callbacks: some hosts blank before the panel's first, and unblank after its last. */
static int co5300_pm_notify(struct notifier_block *notifier, unsigned long event, void *unused)
{
	struct co5300 *co = container_of(notifier, struct co5300, pm_notifier);

	if (event == PM_POST_SUSPEND || event == PM_POST_HIBERNATION || event == PM_POST_RESTORE)
		co5300_end_suspend(co);
	else
		co5300_begin_suspend(co, event == PM_SUSPEND_PREPARE);

	return NOTIFY_OK;
}

static void co5300_remove_pm_notifier(void *notifier)
{
	unregister_pm_notifier(notifier);
}

static void co5300_show_status(struct panels_status *status, struct seq_file *s)
{
	struct co5300 *co = container_of(status, struct co5300, status);
	const char *reset = "soft";

	if (co->reset)
		reset = gpiod_is_active_low(co->reset) ? "active-low" : "active-high";
	seq_printf(s, "reset: %s\nanswers: %s\n", reset,
		   READ_ONCE(co->has_answered) ? "yes" : "unknown");
	if (co->bus->show)
		co->bus->show(co, s);
}

/* Get every resource of the controller, and change none. */
int devm_co5300_init(struct co5300 *co, struct device *dev, const struct co5300_bus *bus)
{
	int ret;

	co->dev = dev;
	co->bus = bus;
	co->target = CO5300_OFF;
	co->status.show = co5300_show_status;
	co->pm_notifier.notifier_call = co5300_pm_notify;
	mutex_init(&co->lock);
	INIT_DELAYED_WORK(&co->work, co5300_work);
	dev_set_drvdata(dev, co);

	pm_runtime_set_autosuspend_delay(dev, CO5300_AUTOSUSPEND_MS);
	pm_runtime_use_autosuspend(dev);

	ret = devm_pm_runtime_enable(dev) ?:
	      panels_check_node(dev, bus->properties) ?:
	      co5300_read_config(co) ?:
	      devm_panels_status_init(dev, &co->status, &co->seq, co5300_sequence) ?:
	      panels_get_gpio(dev, "reset", GPIOD_ASIS, &co->reset) ?:
	      panels_get_gpio(dev, "enable", GPIOD_ASIS, &co->vci_en) ?:
	      devm_panels_supply_get(&co->status, &co->iovcc, "iovcc") ?:
	      devm_panels_supply_get(&co->status, &co->vci, "vci");
	if (!ret && device_property_present(dev, "vbat-supply"))
		ret = devm_panels_supply_get(&co->status, &co->vbat, "vbat");

	return ret ?: devm_co5300_add_backlight(co) ?:
	       register_pm_notifier(&co->pm_notifier) ?:
	       devm_add_action_or_reset(dev, co5300_remove_pm_notifier, &co->pm_notifier);
}
EXPORT_SYMBOL_NS_GPL(devm_co5300_init, DRM_PANELS);

MODULE_DESCRIPTION("Chipone CO5300 AMOLED controller core");
MODULE_LICENSE("GPL");
MODULE_IMPORT_NS(DRM_PANELS);
