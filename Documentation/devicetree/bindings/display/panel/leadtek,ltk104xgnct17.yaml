# SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)
%YAML 1.2
---
$id: http://devicetree.org/schemas/display/panel/leadtek,ltk104xgnct17.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: Leadtek LTK104XGNCT17 10.4" 1024x768 LVDS panel

maintainers:
  - Drmpanels maintainers <maintainers@users.noreply.drmpanels.example>

description:
  A single-link LVDS panel with an LED converter of its own, which takes a PWM of
  1 to 20 kHz with a duty above 10%. The power sequence has upper limits as well
  as lower ones, so the panel is not compatible with panel-lvds.

properties:
  compatible:
    const: leadtek,ltk104xgnct17

  power-supply:
    description: The 3.3 V logic supply, VDD.

  data-mapping:
    description:
      SEL6/8 must be high for jeida-18, and low or open for the others. The
      datasheet does not name its mappings; vesa-24 and jeida-18 are inferred.
    enum: [ jeida-18, jeida-24, vesa-24 ]
    default: vesa-24

  sel68-gpios:
    maxItems: 1
    description: The SEL6/8 pin, high for 6-bit input. It must be low while VDD is off.

  reverse-gpios:
    maxItems: 1
    description:
      The Reverse pin, which turns the picture by 180 degrees. It must be low
      while VDD is off.

  leadtek,reverse-inverted:
    type: boolean
    description:
      The picture is turned while Reverse is low, not high. GPIO_ACTIVE_LOW cannot
      say this, as it would leave the pin high while VDD is off.

  leadtek,sequence-delays-ms:
    description:
      The least waits of the power sequence. The datasheet gives their limits
      but not the edges they lie between, so the defaults are inferred. A wait
      outside those limits is used, with a warning.
    items:
      - description: t2, VDD to the control pins
        maximum: 2000
        default: 1
      - description: t3, VDD and the control pins to video
        maximum: 2000
        default: 10
      - description: t4, video to backlight on
        maximum: 2000
        default: 200
      - description: t5, backlight off to video off
        maximum: 2000
        default: 200
      - description: t6, video off to VDD off
        maximum: 2000
        default: 50
      - description: t8, VDD off, with the rail's fall time t7
        maximum: 2000
        default: 520

  panel-timing:
    type: object
    additionalProperties: true
    properties:
      clock-frequency:
        minimum: 52000000
        maximum: 71000000
      hactive:
        const: 1024
      vactive:
        const: 768

  enable-gpios:
    description: A switch for VDD, or for the LVDS input, that is on while the panel is powered.

  backlight: true
  label: true
  port: true

  rotation:
    enum: [ 0, 90, 180, 270 ]

required:
  - compatible
  - power-supply

dependencies:
  leadtek,reverse-inverted: [ reverse-gpios ]

allOf:
  - $ref: panel-common.yaml#
  - $ref: /schemas/display/lvds-data-mapping.yaml#

additionalProperties: false

examples:
  - |
    #include <dt-bindings/gpio/gpio.h>

    panel {
        compatible = "leadtek,ltk104xgnct17";
        power-supply = <&panel_3v3>;
        backlight = <&backlight>;
        data-mapping = "jeida-18";
        sel68-gpios = <&gpio 23 GPIO_ACTIVE_HIGH>;
        reverse-gpios = <&gpio 24 GPIO_ACTIVE_HIGH>;
        rotation = <180>;
        leadtek,sequence-delays-ms = <2 20 250 250 60 600>;

        port {
            endpoint {
                remote-endpoint = <&lvds_out>;
            };
        };
    };
...
