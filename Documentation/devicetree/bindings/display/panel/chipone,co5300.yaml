# SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)
%YAML 1.2
---
$id: http://devicetree.org/schemas/display/panel/chipone,co5300.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: AMOLED panels with the Chipone CO5300 controller

maintainers:
  - Drmpanels maintainers <maintainers@users.noreply.drmpanels.example>

description: |
  The CO5300 has a frame memory, and takes commands and pixels over MIPI DSI or
  SPI. On SPI, which must be in mode 0, the node has to agree with the module's
  IM[1:0] straps:

    10  quad SPI        spi-tx-bus-width = <4>, or chipone,quad-protocol on one line
    01  4-wire          dc-gpios
    00  3-wire, 9-bit   none of those

properties:
  compatible:
    oneOf:
      - description: Tailor Pixels TOQ206XVT-01, 2.06" 410x502
        minItems: 1
        items:
          - const: tailorpixels,toq206xvt-01
          - const: chipone,co5300
      - description: Another panel, which the node describes
        const: chipone,co5300

  reg:
    maxItems: 1
    description: The DSI virtual channel, or the SPI chip select.

  vci-supply:
    description: The analog supply, 2.5 to 3.3 V.

  iovcc-supply:
    description: The I/O supply, 1.65 to 3.3 V.

  vbat-supply:
    description: The input of the module's power IC, which feeds the OLEDs.

  reset-gpios:
    description:
      The RESET pin, active low. Without it the pin is tied high, and a soft reset
      is used.

  enable-gpios:
    description: The VCI-EN pin, active high.

  te-gpios:
    description: The TE pin. On SPI, the GPIO must be able to interrupt.

  dc-gpios:
    maxItems: 1
    description:
      The DCX pin on 4-wire SPI, low for a command and high for data. Several of
      these panels may share it.

  chipone,quad-protocol:
    type: boolean
    description:
      The module is strapped for quad SPI, but only its first data line is wired.

  chipone,whole-rows:
    type: boolean
    description:
      On this module a window narrower than the panel leaves a seam at its left
      edge, so only whole rows may be written over SPI.

  spi-max-frequency:
    minimum: 100000
    maximum: 50000000
    default: 40000000

  spi-tx-bus-width:
    enum: [ 1, 4 ]

  spi-cpha: true
  spi-cpol: true

  dsi-lanes:
    $ref: /schemas/types.yaml#/definitions/uint32
    description: The number of DSI data lanes that are wired.
    enum: [ 1, 2 ]
    default: 1

  chipone,command-mode:
    type: boolean
    description: The DSI host sends frames in command mode rather than video mode.

  chipone,no-commands-in-video:
    type: boolean
    description:
      The DSI host cannot send a command while its video runs. Brightness and
      the other controls then change only while the panel is off. The driver
      knows this of Allwinner's hosts and of Rockchip's DSI2.

  chipone,pixel-format:
    $ref: /schemas/types.yaml#/definitions/string
    description: The format on the bus. The default is rgb888 on DSI and rgb565 on SPI.
    enum: [ rgb565, rgb888 ]

  chipone,resolution:
    $ref: /schemas/types.yaml#/definitions/uint32-array
    description: The size of the panel, of at most 230400 pixels in all.
    items:
      - description: width in pixels
        minimum: 2
        maximum: 512
        multipleOf: 2
      - description: height in pixels
        minimum: 2
        maximum: 512
        multipleOf: 2

  chipone,column-offset:
    $ref: /schemas/types.yaml#/definitions/uint32
    description:
      The column of the frame memory where the panel starts. With the width it
      must not pass 512. The default is 22 for the TOQ206XVT-01, else 0.
    maximum: 510
    multipleOf: 2

  chipone,row-offset:
    $ref: /schemas/types.yaml#/definitions/uint32
    description:
      The row of the frame memory where the panel starts. With the height it must
      not pass 512.
    maximum: 510
    multipleOf: 2
    default: 0

  chipone,init-sequence:
    $ref: /schemas/types.yaml#/definitions/uint8-array
    description:
      Commands that the panel needs after the controller's usual set-up and before
      sleep-out. Each is a command byte, a count of at most 32, and that many
      parameters. If 0x80 is added to the count, one more byte follows, which is a
      delay in milliseconds; the delays may come to 2000 in all. On the user page
      it must not reset the controller, or set its power state, window, pixel
      format, brightness or frame memory. Commands that change TE are not sent,
      nor the bits of command 0x36 that would move the windows.
    minItems: 2
    maxItems: 512

  chipone,allow-power-page:
    type: boolean
    description:
      chipone,init-sequence may select register pages 0x40 to 0x4f. They set the
      OLED voltages, and values meant for another panel can damage this one.

  chipone,health-check-ms:
    description:
      On a board where the controller can lose its state, as through static
      discharge, how often to read back its power mode. Without this property it
      is not polled.
    minimum: 100
    maximum: 60000

  default-brightness:
    $ref: /schemas/types.yaml#/definitions/uint32
    description: The brightness at start-up. The default is 192, or max-brightness if less.
    maximum: 255

  max-brightness:
    $ref: /schemas/types.yaml#/definitions/uint32
    description: A limit on the brightness, to spare the panel or the supply.
    minimum: 1
    maximum: 255
    default: 255

  width-mm:
    minimum: 1
    maximum: 200

  height-mm:
    minimum: 1
    maximum: 200

  rotation:
    enum: [ 0, 90, 180, 270 ]

  label: true
  panel-timing: true
  port: true

required:
  - compatible
  - reg
  - vci-supply
  - iovcc-supply

allOf:
  - $ref: panel-common.yaml#
  - $ref: /schemas/spi/spi-peripheral-props.yaml#

  # What the driver refuses stands under "not". What it does not read is false.
  - not:
      anyOf:
        - required: [ spi-cpha ]
        - required: [ spi-cpol ]

  # The panel makes its own light, and has no eDP or single-rail properties.
  - properties:
      backlight: false
      ddc-i2c-bus: false
      display-timings: false
      hpd-gpios: false
      no-hpd: false
      power-supply: false

  - if:
      properties:
        compatible:
          contains:
            const: tailorpixels,toq206xvt-01
    then:
      not:
        required:
          - chipone,resolution
    else:
      required:
        - chipone,resolution

  - if:
      anyOf:
        - required:
            - chipone,quad-protocol
        - required:
            - chipone,whole-rows
        - required: [ dc-gpios ]
        - required: [ spi-max-frequency ]
        - required: [ spi-tx-bus-width ]
    then:
      properties:
        chipone,command-mode: false
        chipone,no-commands-in-video: false
        dsi-lanes: false
        panel-timing: false
        port: false

  - if:
      anyOf:
        - required:
            - chipone,quad-protocol
        - required: [ spi-tx-bus-width ]
          properties:
            spi-tx-bus-width:
              const: 4
    then:
      properties:
        dc-gpios: false

unevaluatedProperties: false

examples:
  - |
    #include <dt-bindings/gpio/gpio.h>

    dsi {
        #address-cells = <1>;
        #size-cells = <0>;

        panel@0 {
            compatible = "tailorpixels,toq206xvt-01", "chipone,co5300";
            reg = <0>;
            vci-supply = <&reg_3v3>;
            iovcc-supply = <&reg_1v8>;
            vbat-supply = <&reg_battery>;
            reset-gpios = <&gpio 24 GPIO_ACTIVE_LOW>;
            enable-gpios = <&gpio 22 GPIO_ACTIVE_HIGH>;
            dsi-lanes = <1>;

            port {
                endpoint {
                    remote-endpoint = <&dsi_out>;
                };
            };
        };
    };

  - |
    #include <dt-bindings/gpio/gpio.h>

    spi {
        #address-cells = <1>;
        #size-cells = <0>;

        panel@0 {
            compatible = "chipone,co5300";
            reg = <0>;
            spi-max-frequency = <50000000>;
            spi-tx-bus-width = <4>;
            vci-supply = <&reg_3v3>;
            iovcc-supply = <&reg_3v3>;
            reset-gpios = <&gpio 24 GPIO_ACTIVE_LOW>;
            te-gpios = <&gpio 23 GPIO_ACTIVE_HIGH>;
            width-mm = <44>;
            height-mm = <44>;
            chipone,resolution = <466 466>;
            chipone,column-offset = <6>;
            chipone,init-sequence = /bits/ 8 <0x63 1 0x80>, /bits/ 8 <0x58 0x81 0x00 10>;
        };
    };
...
