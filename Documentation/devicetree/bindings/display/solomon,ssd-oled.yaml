# SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)
%YAML 1.2
---
$id: http://devicetree.org/schemas/display/solomon,ssd-oled.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: Solomon Systech SSD1306, SSD1325 and SSD1301 OLED controllers

maintainers:
  - ssd-oled contributors <maintainers@ssd-oled.invalid>

description: |
  A controller with its glass, on I2C, on SPI, or on a parallel bus of GPIO
  lines. The SH1106, SSD1309 and SSD1315 are look-alikes of the SSD1306. The
  SSD1325 has neither I2C nor 3-wire SPI, and the SSD1301 has no 3-wire SPI.

  Names that the kernel's solomon,ssd1307fb.yaml has too mean the same here.
  An absent timing or analogue setting takes the chip's reset value.

  The wiring properties are segment-no-remap, com-invdir, com-seq, com-lrremap,
  com-offset and col-offset. A node with none of them is wired as its old
  driver had it, which for an SSD1325 under ssd130x is com-invdir.

  If such a node also has buswidth, and neither solomon,width nor
  solomon,height, it is fbtft's, and 128x64 by default. An SSD1325 then has
  com-offset 64. The SSD1306 and its look-alikes have com-invdir, and com-seq
  unless the height is 48 or 64. They start at column 2 on an SH1106, and
  elsewhere at column 32 if the size is 64x48.

properties:
  compatible:
    enum:
      - sinowealth,sh1106
      - solomon,ssd1301
      - solomon,ssd1306
      - solomon,ssd1306fb-i2c
      - solomon,ssd1309
      - solomon,ssd1309fb-i2c
      - solomon,ssd1315
      - solomon,ssd1325

  reg:
    maxItems: 1

  label:
    description: Names the links in /dev/ssd-oled/by-label/.

  spi-max-frequency:
    description:
      Capped at the chip's limit, which is 10 MHz, or 4 MHz on the SSD1325,
      SSD1301 and SH1106.
    $ref: /schemas/types.yaml#/definitions/uint32

  spi-cpha:
    description: With spi-cpol, SPI mode 3. The chips take modes 0 and 3.
    type: boolean

  spi-cpol:
    description: See spi-cpha.
    type: boolean

  reset-gpios:
    description:
      RES#, which is active low. Panels may share it. It is then not pulsed
      while another of them is lit.
    maxItems: 1

  dc-gpios:
    description:
      D/C#, high for data. On SPI panels may share it, and its absence means
      3-wire.
    maxItems: 1

  fr-gpios:
    description:
      The chip's FR output. Writes of up to two frames then start with the
      scan. After three missing pulses they go on untimed until one comes.
    maxItems: 1

  data-gpios:
    description: D0 to D7 of the parallel bus.
    minItems: 8
    maxItems: 8

  cs-gpios:
    description: CS# of the parallel bus, active low, unless it is tied low.
    maxItems: 1

  wr-gpios:
    description: WR# of the 8080 bus, active low.
    maxItems: 1

  rd-gpios:
    description: RD# of the 8080 bus, active low, unless it is tied high.
    maxItems: 1

  e-gpios:
    description: E of the 6800 bus, active high.
    maxItems: 1

  rw-gpios:
    description: R/W# of the 6800 bus, active high, unless it is tied low.
    maxItems: 1

  vdd-supply:
    description:
      The logic supply. It goes on before the reset and off last. If it is
      switched, switch an external panel supply too, and keep the bus lines
      from feeding the chip.

  vcc-supply:
    description: The panel supply. It goes on after the reset.

  vbat-supply:
    description:
      The charge pump's input. It goes on after the reset, or before its end on
      the SSD1315 and the SH1106.

  vee-supply:
    description: The SSD1301's negative panel supply. It goes on after the reset.

  solomon,external-vcc:
    description:
      The panel voltage comes from outside, so the charge pump stays off.
      vcc-supply alone does not say so, since existing nodes use that name for
      a whole module's supply.
    type: boolean

  solomon,no-acknowledge:
    description:
      SDA-out is not wired. The I2C adapter must be able to ignore a missing
      acknowledge, as i2c-gpio is. Those of the Raspberry Pi and the
      BeagleBone are not.
    type: boolean

  solomon,width:
    description: Of the glass, in pixels. By default the whole chip.
    $ref: /schemas/types.yaml#/definitions/uint32
    minimum: 16
    maximum: 132

  solomon,height:
    description: Of the glass, in pixels. By default the whole chip.
    $ref: /schemas/types.yaml#/definitions/uint32
    minimum: 16
    maximum: 80

  width-mm:
    description: Of the glass, before rotation.
    maximum: 1000

  height-mm:
    description: Of the glass, before rotation.
    maximum: 1000

  rotation:
    description: The picture is turned counter-clockwise on the glass by this many degrees.
    $ref: /schemas/types.yaml#/definitions/uint32
    enum: [0, 90, 180, 270]

  solomon,segment-no-remap:
    description: The leftmost column is SEG0, not the last segment.
    type: boolean

  solomon,com-invdir:
    description: The rows are scanned from the last COM to the first.
    type: boolean

  solomon,com-seq:
    description: The rows are on the COM pins in sequence, not split into odd and even.
    type: boolean

  solomon,com-lrremap:
    description: The two halves of the COM pins change places.
    type: boolean

  solomon,com-offset:
    description: The display offset, D3h, or A2h on the SSD1325.
    $ref: /schemas/types.yaml#/definitions/uint32
    maximum: 79

  solomon,col-offset:
    description: The pixel column of RAM at which the glass starts.
    $ref: /schemas/types.yaml#/definitions/uint32
    maximum: 116

  solomon,page-offset:
    description:
      On 64-row glass the rows are turned round by this many pages. It has no
      effect on shorter glass.
    $ref: /schemas/types.yaml#/definitions/uint32
    maximum: 7
    default: 0

  solomon,no-hardware-scroll:
    description: Never move the display start line.
    type: boolean

  solomon,plain-addressing:
    description:
      Page mode alone where the chip has it, a whole address for each write,
      start line 0, and no drawing by the chip.
    type: boolean

  solomon,draw-time-us:
    description:
      Lets the SSD1325 fill and copy rectangles itself, and gives the wait
      after each. The datasheet has no figure; vendor code waits 200.
    minimum: 1
    maximum: 10000

  default-brightness:
    description: The contrast at first light, up to 127 on the SSD1325.
    $ref: /schemas/types.yaml#/definitions/uint32
    maximum: 255

  solomon,prechargep1:
    description: Phase 1, in display clocks.
    $ref: /schemas/types.yaml#/definitions/uint32
    minimum: 1
    maximum: 15

  solomon,prechargep2:
    description: Phase 2, in display clocks.
    $ref: /schemas/types.yaml#/definitions/uint32
    minimum: 1
    maximum: 15

  solomon,dclk-div:
    description: The display clock's divider.
    $ref: /schemas/types.yaml#/definitions/uint32
    minimum: 1
    maximum: 16

  solomon,dclk-frq:
    description: The oscillator's setting; higher is faster.
    $ref: /schemas/types.yaml#/definitions/uint32
    maximum: 15

  solomon,vcomh:
    description: The deselect level, as the argument of DBh, or BEh on the SSD1325.
    $ref: /schemas/types.yaml#/definitions/uint32
    maximum: 255

  solomon,internal-iref:
    description:
      Use the internal current reference of the SSD1306B and SSD1315, which
      72x40 glass needs.
    type: boolean

  solomon,current-range:
    description: The range of the segment current. The SSD1301 has no quarter.
    $ref: /schemas/types.yaml#/definitions/string
    enum: [quarter, half, full]

  solomon,gray-table:
    description:
      The pulse widths of gray levels 1 to 15, in display clocks. The first is
      0 to 7, and each is 1 to 8 above the one before.
    $ref: /schemas/types.yaml#/definitions/uint32-array
    minItems: 15
    maxItems: 15

  solomon,row-period:
    description:
      Display clocks in a row. It must hold both phases and the widest pulse,
      and by default holds just those.
    $ref: /schemas/types.yaml#/definitions/uint32
    minimum: 20
    maximum: 158

  solomon,precharge-voltage:
    description: The argument of BCh.
    $ref: /schemas/types.yaml#/definitions/uint32
    maximum: 31

  solomon,precharge-compensation:
    description: The argument of B4h. Above 0 it also switches compensation on.
    $ref: /schemas/types.yaml#/definitions/uint32
    maximum: 7

  solomon,vsl-unconnected:
    description: The VSL pin has no capacitor.
    type: boolean

  solomon,frame-divider:
    description: Oscillator clocks in a row of the SSD1301.
    $ref: /schemas/types.yaml#/definitions/uint32
    enum: [4, 6, 8]

  width:
    description: fbtft's name for solomon,width.
    $ref: /schemas/types.yaml#/definitions/uint32
    deprecated: true

  height:
    description: fbtft's name for solomon,height.
    $ref: /schemas/types.yaml#/definitions/uint32
    deprecated: true

  rotate:
    description: fbtft's name for rotation.
    $ref: /schemas/types.yaml#/definitions/uint32
    enum: [0, 90, 180, 270]
    deprecated: true

  buswidth:
    description: Marks a node written for fbtft. The value is not used.
    $ref: /schemas/types.yaml#/definitions/uint32
    deprecated: true

required:
  - compatible

dependencies:
  wr-gpios: [data-gpios, dc-gpios]
  e-gpios: [data-gpios, dc-gpios]

oneOf:
  - required: [reg]
  - required: [wr-gpios]
  - required: [e-gpios]

allOf:
  - if:
      properties:
        compatible:
          const: solomon,ssd1325
    then:
      properties:
        default-brightness:
          maximum: 127
        solomon,vcomh:
          maximum: 31
        solomon,page-offset:
          const: 0
    else:
      properties:
        solomon,height:
          maximum: 64
        solomon,com-offset:
          maximum: 63
        solomon,draw-time-us: false
        solomon,gray-table: false
        solomon,precharge-compensation: false
        solomon,precharge-voltage: false
        solomon,row-period: false
        solomon,vsl-unconnected: false

  - if:
      properties:
        compatible:
          const: solomon,ssd1301
    then:
      properties:
        solomon,current-range:
          enum: [half, full]
        solomon,com-offset:
          const: 0
        solomon,page-offset:
          const: 0
        solomon,com-seq: false
        solomon,dclk-div: false
        solomon,dclk-frq: false
        solomon,external-vcc: false
        solomon,prechargep1: false
        solomon,prechargep2: false
        solomon,vcomh: false
    else:
      properties:
        solomon,frame-divider: false
        vee-supply: false

  - if:
      properties:
        compatible:
          const: sinowealth,sh1106
    then:
      properties:
        solomon,com-lrremap: false

  - if:
      properties:
        compatible:
          pattern: "ssd13(01|25)"
    then:
      properties:
        solomon,com-lrremap: false
        vbat-supply: false
    else:
      properties:
        solomon,current-range: false

  - if:
      properties:
        compatible:
          pattern: "ssd13(06|09|15|25)"
    then:
      properties:
        solomon,width:
          maximum: 128

  - if:
      properties:
        compatible:
          pattern: ssd1306
    then:
      properties:
        solomon,vcomh:
          enum: [0x00, 0x20, 0x30]

  - if:
      properties:
        compatible:
          pattern: "ssd13(06|15)"
    then:
      properties:
        solomon,vcomh:
          enum: [0x00, 0x10, 0x20, 0x30]
    else:
      properties:
        solomon,internal-iref: false

  - if:
      properties:
        compatible:
          pattern: ssd1309
    then:
      properties:
        solomon,vcomh:
          enum: [0x00, 0x04, 0x08, 0x0c, 0x10, 0x14, 0x18, 0x1c,
                 0x20, 0x24, 0x28, 0x2c, 0x30, 0x34, 0x38, 0x3c]

  - if:
      properties:
        compatible:
          not:
            pattern: "ssd13(06|15)"
    then:
      properties:
        fr-gpios: false

additionalProperties: false

examples:
  - |
    i2c {
        #address-cells = <1>;
        #size-cells = <0>;

        display@3c {
            compatible = "solomon,ssd1306";
            reg = <0x3c>;
            solomon,height = <32>;
            solomon,com-invdir;
            solomon,com-seq;
        };
    };
  - |
    #include <dt-bindings/gpio/gpio.h>

    spi {
        #address-cells = <1>;
        #size-cells = <0>;

        display@0 {
            compatible = "solomon,ssd1325";
            reg = <0>;
            spi-max-frequency = <4000000>;
            dc-gpios = <&gpio 24 GPIO_ACTIVE_HIGH>;
            reset-gpios = <&gpio 25 GPIO_ACTIVE_LOW>;
            solomon,height = <64>;
            solomon,segment-no-remap;
            solomon,com-invdir;
            solomon,com-offset = <76>;
            solomon,current-range = "full";
        };
    };
