# SPDX-License-Identifier: GPL-2.0-only
# Print the test card as rows of "stride" bytes with "bits" a pixel, for a panel of "width" by
# "height" that is mounted "turn" degrees counter-clockwise. Byte 1 stands for byte 0.

function byte(value) {
	return sprintf("%c", value < 1 ? 1 : int(value))
}

function colour(red, green, blue) {
	if (bits == 32)
		return byte(blue) byte(green) byte(red) byte(255)
	return byte(int(green / 4) % 8 * 32 + int(blue / 8)) byte(int(red / 8) * 8 + int(green / 32))
}

function grey(level) {
	return colour(level, level, level)
}

# Add a rectangle of the upright card. Later ones cover earlier ones.
function fill(x1, y1, x2, y2, pixel,    degrees, side, old) {
	x1 = int(x1); y1 = int(y1); x2 = int(x2); y2 = int(y2)
	for (degrees = 0; degrees < turn; degrees += 90) {
		side = degrees % 180 ? w : h
		old = x1; x1 = side - y2; y2 = x2; x2 = side - y1; y1 = old
	}
	count++
	left[count] = x1; right[count] = x2; top[count] = y1; bottom[count] = y2
	paint[count] = pixel
	edge[y1] = edge[y2] = 1
}

# Letters of three by five dots, centred on x.
function write(text, x, y, dot,    i, j, at) {
	x -= (length(text) * 4 - 1) * dot / 2
	for (i = 0; i < length(text); i++) {
		for (j = 0; j < 15; j++) {
			at = x + (i * 4 + j % 3) * dot
			if (substr(font[substr(text, i + 1, 1)], j + 1, 1) == "#")
				fill(at, y + int(j / 3) * dot, at + dot, y + (int(j / 3) + 1) * dot, grey(0))
		}
	}
}

function lay_out(    i, dot) {
	for (i = 0; i < 16; i += 2)
		fill(i, i, w - i, h - i, grey(i % 4 ? 0 : 255))
	fill(16, 16, w - 16, h - 16, grey(208))

	# All within the middle, which round corners leave alone.
	dot = int(h / 50)
	write("TOP", w / 2, h * 0.08, dot)
	for (i = 0; i < 3; i++) {
		fill(w * (i + 1) / 5, h * 0.24, w * (i + 2) / 5, h * 0.44,
		     colour(255 * (i == 0), 255 * (i == 1), 255 * (i == 2)))
		write(substr("RGB", i + 1, 1), w * (i + 1.5) / 5, h * 0.31, dot)
	}
	for (i = 0; i < 256; i++)
		fill(w * (0.1 + i / 320), h * 0.48, w * (0.1 + (i + 1) / 320), h * 0.62, grey(i))
	if (box)
		fill(w * 0.4, h * 0.7, w * 0.6, h * 0.85, grey(0))
}

function make_row(y,    i, x, pixels, row, part) {
	for (i = 1; i <= count; i++)
		if (top[i] <= y && y < bottom[i])
			for (x = left[i]; x < right[i]; x++)
				pixels[x] = paint[i]
	for (x = 0; x < stride * 8 / bits; x++) {
		part = part (x < width ? pixels[x] : grey(0))
		if (x % 64 == 63) {
			row = row part
			part = ""
		}
	}
	return row part
}

BEGIN {
	font["T"] = "###.#..#..#..#."
	font["O"] = "####.##.##.####"
	font["P"] = "####.#####..#.."
	font["R"] = "##.#.###.#.##.#"
	font["G"] = "####..#.##.####"
	font["B"] = "##.#.###.#.###."
	w = turn % 180 ? height : width
	h = turn % 180 ? width : height
	lay_out()
	for (y = 0; y < height; y++) {
		if (y in edge)
			row = make_row(y)
		printf "%s", row
	}
}
