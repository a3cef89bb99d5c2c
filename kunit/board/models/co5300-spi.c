// SPDX-License-Identifier: GPL-2.0-only
/* The CO5300's serial interface: from one assertion of chip select to commands and pixels. */

#include <linux/math64.h>

#include "co5300-chip.h"
#include "co5300-spi.h"
#include "co5300.h"

static bool is_memory_write(u8 command)
{
	return command == 0x2c || command == 0x3c;
}

/* @clocks is for one byte. */
static void deliver(struct slot *slot, u8 command, const u8 *data, size_t size,
		    const struct spi_burst *burst, unsigned int clocks)
{
	if (is_memory_write(command))
		chip_take_pixels(slot, command, data, size, burst->start,
				 div_u64(clocks * 1000ULL * NSEC_PER_SEC, burst->hz));
	else
		co5300_model_command(slot, command, data, size);
}

static void quad(struct slot *slot, const struct spi_burst *burst, const struct spi_burst *end)
{
	struct spi_burst data = { };
	unsigned int used = 0;
	u8 header[4];

	/* The header may come in pieces, or in one piece with the data. */
	for (; burst < end && used < sizeof(header) && burst->tx && burst->lines == 1; burst++) {
		size_t size = min(burst->size, sizeof(header) - used);

		memcpy(header + used, burst->tx, size);
		used += size;
		data = *burst;
		data.tx += size;
		data.size -= size;
	}
	if (!data.size && burst < end)
		data = *burst++;

	if (used != sizeof(header) || header[1] || header[3] || burst != end)
		slot_violate(slot, "a QSPI frame is not opcode, 00, command, 00, data");
	else if (header[0] == 0x03 && data.rx)
		data.rx[0] = co5300_model_read(slot, header[2]);
	else if (data.tx && header[0] == (data.lines == 4 ? 0x32 : 0x02))
		deliver(slot, header[2], data.tx, data.size, &data, 8 / data.lines);
	else
		slot_violate(slot, "opcode %02x does not fit its data", header[0]);
}

/* A command that takes parameters is carried out once they have come. */
static void four_wire(struct slot *slot, const struct spi_burst *burst, const struct spi_burst *end)
{
	struct chip *chip = slot->model;
	const u8 *bytes = burst->tx;

	if (board_slots[SLOT_SPI].pin[PIN_DC]) {
		deliver(slot, chip->spi_command, bytes, burst->size, burst, 8);
		if (chip->spi_command == 0x2c)
			chip->spi_command = 0x3c;
		return;
	}

	if (burst->size != 1)
		slot_violate(slot, "%zu bytes with D/C low", burst->size);

	chip->spi_command = bytes[0];
	if (burst + 1 < end && burst[1].rx)
		burst[1].rx[0] = co5300_model_read(slot, bytes[0]);
	else if (bytes[0] <= 0x29 && bytes[0] != 0x03)
		co5300_model_command(slot, bytes[0], NULL, 0);
	else if (bytes[0] == 0x38 || bytes[0] == 0x39)
		co5300_model_command(slot, bytes[0], NULL, 0);
}

/* The panel sees only bits, whatever the controller takes for a word. */
static u16 word_at(const struct spi_burst *burst, size_t index)
{
	const u8 *bytes = burst->tx;
	size_t bit = index * 9;

	if (burst->word_bits == 9)
		return ((const u16 *)burst->tx)[index] & 0x1ff;

	return (bytes[bit / 8] << 8 | bytes[bit / 8 + 1]) >> (7 - bit % 8) & 0x1ff;
}

static void three_wire(struct slot *slot, const struct spi_burst *burst,
		       const struct spi_burst *end)
{
	size_t i = 0, words = burst->word_bits == 9 ? burst->size / 2 : burst->size * 8 / 9;
	struct chip *chip = slot->model;

	if (burst->word_bits != 9 && burst->size * 8 % 9)
		slot_violate(slot, "chip select rose inside a word");

	while (i < words) {
		u16 command = word_at(burst, i++), word;
		size_t size = 0;

		for (; i < words && size < MAX_BURST && ((word = word_at(burst, i)) & 0x100); i++)
			chip->bytes[size++] = word;

		if (command & 0x100)
			slot_violate(slot, "data without a command");
		else if (i == words && burst + 1 < end && burst[1].rx)
			burst[1].rx[0] = co5300_model_read(slot, command);
		else if (command || size)
			deliver(slot, command, chip->bytes, size, burst, 9);
	}
}

bool co5300_model_spi_clock(struct slot *slot, u32 hz, bool reading)
{
	/* Reads: this module's datasheet for quad SPI, and another maker's for the other buses. */
	u32 max_khz = !reading ? 50000 : slot->type->strap == STRAP_QUAD ? 10000 : 3333;

	if (hz <= max_khz * 1000)
		return true;

	slot_violate(slot, "a command is clocked above %u MHz", max_khz / 1000);

	return false;
}

void co5300_model_spi(struct slot *slot, const struct spi_burst *bursts, unsigned int count)
{
	unsigned int i;

	for (i = 0; i < count; i++)
		if (!co5300_model_spi_clock(slot, bursts[i].hz, bursts[count - 1].rx))
			return;

	if (slot->type->strap == STRAP_QUAD)
		quad(slot, bursts, bursts + count);
	else if (!bursts->tx || bursts->lines != 1)
		slot_violate(slot, "a message that the strapped interface cannot take");
	else if (slot->type->strap == STRAP_4_WIRE)
		four_wire(slot, bursts, bursts + count);
	else
		three_wire(slot, bursts, bursts + count);
}
