# SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)
%YAML 1.2
---
$id: http://devicetree.org/schemas/display/panel/kingtech,dw1562b5z0.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: Kingtech DW1562B5Z0 and Huawei 23040475 eDP panels

maintainers:
  - Drmpanels maintainers <maintainers@users.noreply.drmpanels.example>

description:
  TFT panels with an embedded DisplayPort input and one 3.3 V logic supply. The
  node is a child of the controller's aux-bus where the controller has one, and
  a platform device otherwise.

properties:
  compatible:
    enum:
        # Huawei 23040475, 12" 2160x1440, four lanes
      - huawei,23040475
        # Kingtech DW1562B5Z0, 15.6" 1920x1080, two lanes
      - kingtech,dw1562b5z0

  power-supply:
    description: The 3.3 V logic supply, VCCS.

  bist-gpios:
    maxItems: 1
    description: The BIST pin. While it is high the panel shows its test pattern.

  dbc-gpios:
    maxItems: 1
    description:
      The DBC_EN pin. While it is high the panel scales the backlight's PWM by
      the picture's content.

  huawei,dynamic-backlight:
    type: boolean
    description:
      The LED driver is dimmed from the panel's BL_PWM_OUT pin, and DBC_EN is to
      be high while the panel is powered.

  backlight: true
  ddc-i2c-bus: true
  enable-gpios: true
  hpd-gpios: true
  label: true
  no-hpd: true
  panel-timing: true
  port: true

  rotation:
    enum: [ 0, 90, 180, 270 ]

required:
  - compatible
  - power-supply

dependencies:
  huawei,dynamic-backlight: [ dbc-gpios ]

allOf:
  - $ref: panel-common.yaml#

  - not:
      required: [ no-hpd, hpd-gpios ]

  - if:
      properties:
        compatible:
          contains:
            const: kingtech,dw1562b5z0
    then:
      not:
        required: [ dbc-gpios ]
      properties:
        panel-timing:
          type: object
          additionalProperties: true
          properties:
            clock-frequency:
              anyOf:
                - minimum: 151600000
                  maximum: 154040000
                - minimum: 126350000
                  maximum: 128350000
                - minimum: 121300000
                  maximum: 123220000
  - if:
      properties:
        compatible:
          contains:
            const: huawei,23040475
    then:
      properties:
        panel-timing:
          type: object
          additionalProperties: true
          properties:
            clock-frequency:
              minimum: 1000000
              maximum: 360000000

additionalProperties: false

examples:
  - |
    #include <dt-bindings/gpio/gpio.h>

    panel {
        compatible = "kingtech,dw1562b5z0";
        power-supply = <&panel_3v3>;
        backlight = <&backlight>;
        hpd-gpios = <&gpio 4 GPIO_ACTIVE_HIGH>;

        port {
            endpoint {
                remote-endpoint = <&edp_out>;
            };
        };
    };

  - |
    #include <dt-bindings/gpio/gpio.h>

    aux-bus {
        panel {
            compatible = "huawei,23040475";
            power-supply = <&panel_3v3>;
            backlight = <&backlight>;
            dbc-gpios = <&gpio 5 GPIO_ACTIVE_HIGH>;
            huawei,dynamic-backlight;
            no-hpd;

            port {
                endpoint {
                    remote-endpoint = <&bridge_out>;
                };
            };
        };
    };
...
