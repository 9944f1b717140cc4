"""Writes I2C transfers as the logs and dumps that people paste, and levels as instruments do."""
import random

INIT = bytes.fromhex("AE D5 80 A8 1F D3 00 40 8D 14 20 00 A1 C8 DA 02 81 8F D9 F1 DB 40 A4 A6 AF")


def transfers(frame, size=32):
    """Each without its address. The display is a 128 x 32 at 3C."""
    return [b"\x00" + INIT, bytes.fromhex("00 21 00 7F 22 00 03"),
            *(b"\x40" + frame[at:at + size] for at in range(0, len(frame), size))]


def each(form, data, separator=" "):
    return separator.join(form.format(byte) for byte in data)


def lines(write, before="", after=""):
    return lambda sent: before + "".join(write(data) + "\n" for data in sent) + after


def rows_of_16(data):
    return [(at, data[at:at + 16]) for at in range(0, len(data), 16)]


def octal(data):
    return "".join(chr(byte) if 65 <= byte <= 90 else f"\\{byte:03o}" for byte in data)


OPEN = 'openat(AT_FDCWD, "/dev/i2c-1", O_RDWR) = 3\n' \
       "ioctl(3, _IOC(_IOC_NONE, 0x7, 0x3, 0), 0x3c) = 0\n"

LOGS = {
    "hex": lines(lambda data: "3C " + each("{:02X}", data), after="68 00 12 AE\n"),
    "hex-arduino": lines(lambda data: "10:42:07.103 -> TX: 78," + each("{:X}", data, ",")),
    "hex-control": lines(lambda data: each("0x{:02x}", data), before="Booting 1\n"),
    "hex-labels": lines(lambda data: ("data " if data[0] else "cmd ").replace(" ", "> ") +
                        each("{:02x}", data[1:])),
    "esp-hex": lines(lambda data: "\n".join(
        f"\x1b[0;32mI (317) oled: {each('{:02x}', row)} \x1b[0m" for _, row in rows_of_16(data))),
    "esp-hexdump": lines(lambda data: "\n".join(
        f"D (410) oled: 0x{0x3FFB0010 + at:08x}   {each('{:02x}', row):48}  |ab cd|.|"
        for at, row in rows_of_16(data))),
    "sniffer-words": lines(lambda data: "0001E240 S 78 A " + each("{:02X} A", data) + " P"),
    "sniffer-marks": lines(lambda data: "1.25ms:[S] 78 " + each("{:02X}", data) + " [P]"),
    "sniffer-bits": lines(lambda data: "S0111100W+" + each("{:08b}+", data, "") + "s\nSCL up: 12"),
    "sniffer-letters": lines(lambda data: "s78a" + each("{:02X}a", data, "") + "o"),
    "sniffer-brackets": lambda sent: "".join(
        "[0x78+" + each("0x{:02X}+", data, "") + "]" for data in sent[:2]) + "\n" + "".join(
        "[78+" + each("{:02X}+", data[:9], "") + "\n" + each("{:02X}+", data[9:], "") + "]"
        for data in sent[2:]),
    "pirate-typed": lines(lambda data: "I2C>[0x78 " + each("{}", data) + "]"),
    "pirate": lines(lambda data: "I2C>[0x78 " + each("{}", data) + "]\nI2C START BIT\n" +
                    each("WRITE: 0x{:02X} ACK \n", b"\x78" + data, "") + "I2C STOP BIT"),
    "esphome": lines(lambda data: "[09:15:02][VV][i2c.idf:231]: 0x3C TX " + data.hex().upper(),
                     before="[09:15:02][VV][i2c.idf:231]: 0x3D TX \n"
                            "[09:15:02][VV][i2c.idf:270]: TX to 3D failed: not acked\n"),
    "esphome-old": lines(lambda data: "[VV][i2c:040]: Beginning Transmission to 0x3C:\n" + each(
        "[VV][i2c:080]:     Writing 0b{0:08b} (0x{0:02X})\n", data, "") +
        "[VV][i2c:045]:   Transmission ended. Status code: 0x00"),
    "i2cset": lines(lambda data: "$ sudo i2cset -y 1 0x3c " + each("0x{:02x}", data) + " i"),
    "i2ctransfer": lines(lambda data: f"i2ctransfer -y 1 w{len(data)}@0x3c \\\n  " +
                         each("{}", data) + " # sent"),
    "strace": lines(lambda data: f'[pid 7] write(3, "{octal(data)}", {len(data)}) = {len(data)}\n'
                    'write(1, "\\0\\256", 2) = 2', before=OPEN),
    "ftrace": lines(lambda data: " my app-14 [001] ..... 812.4: i2c_write: i2c-1 #0 a=03c f=0000 "
                    f"l={len(data)} [{data.hex('-')}]\n my app-14 [001] ..... 812.5: i2c_result: "
                    "i2c-1 n=1 ret=1"),
    "beagle": lines(lambda data: f"0,7,0:01.204.311,282.300 us,{len(data)} B,,SP,3C,"
                    f"Write Transaction,{data.hex(' ')}",
                    before="# Level,Index,m:s.ms.us,Dur,Len,Err,S/P,Addr,Record,Data\n"),
}


def source_code(sent):
    return "void show(void) {\n" + "".join(
        f"  {'data' if data[0] else 'command'}(0x{byte:02X});\n"
        for data in sent for byte in data[1:]) + "}\n"


def markdown(sent):
    return "I tried `0xA5`:\n\n```text\n" + LOGS["hex"](sent) + "```\ni2cset -y 1 0x3c 0 0xae\n"


def i2c_levels(sent):
    """(SCL, SDA) for each sample."""
    steps = [(1, 1)] * 4
    for data in sent:
        steps += [(1, 0), (0, 0)]
        for bit in "".join(f"{byte:08b}0" for byte in b"\x78" + data):
            steps += [(0, int(bit)), (1, int(bit)), (1, int(bit)), (0, int(bit))]
        steps += [(0, 0), (1, 0), (1, 1), (1, 1)]
    return [step for step in steps for _ in range(2)]


def volts(sent, high):
    """Slow to rise and quick to fall, with noise, and a low that is not 0 V."""
    noise, now = random.Random(1), [high, high]
    for levels in i2c_levels(sent):
        now = [v + (high - v) * 0.6 if level else 0.08 * high for v, level in zip(now, levels)]
        yield [v + noise.uniform(-0.06, 0.06) * high for v in now]


INSTRUMENTS = {
    "rigol": lambda sent: "X,CH1,CH2,Start,Increment,\nSequence,Volt,Volt,-4e-05,1.25e-06\n" +
    "".join(f"{i},{a:.2e},{b:.2e},\n" for i, (a, b) in enumerate(volts(sent, 3.3))),
    "keysight": lambda sent: "x-axis,1,2,3\nsecond,Volt,Volt,Volt\n" + "".join(
        f"{(i - 9) * 1e-6:.6E},{b:.2E},{i % 3 / 50},{a:.2E}\n"
        for i, (a, b) in enumerate(volts(sent, 1.8))),
    "tektronix": lambda sent: "Model,MSO\nRecord Length,1000\n\nTIME,CH1,CH2\n" + "".join(
        f"{i * 1e-6:.6f},{a:.3f},{b:.3f}\n" for i, (a, b) in enumerate(volts(sent, 5))),
    "ila": lambda sent: "Sample in Buffer,Sample in Window,TRIGGER,top/pins[3:0]\n"
    "Radix - UNSIGNED,UNSIGNED,UNSIGNED,BINARY\n" + "".join(
        f"{i},{i},{int(i == 5)},1{a}0{b}\n" for i, (a, b) in enumerate(i2c_levels(sent))),
}

FORMS = {**LOGS, **INSTRUMENTS, "source-code": source_code, "markdown": markdown}

SCRIPT_OF_I2CSET = """#!/bin/bash
BUS=1; ADDR="0x3C"
function command() {
    i2cset -y $BUS ${ADDR} 0x00 $1  # i2cset -y 1 0x3c 0 1
}
unused() { i2cset -y 1 0x3c 0 0xA5; }
LIST=(0xA8
      63)
command 0xAE && sleep 1
for c in "${LIST[@]}"; do command $c; done
for i in $(seq 2)
do
    /usr/sbin/i2cset -y 1 $ADDR 0x40 0x0201 w 2>/dev/null
done
i2cset -y 1 0x3c 0x00 010 9 s
i2ctransfer -y 1 w4@0x3c 0x40 0xFE+ w3 0x40 7=
"""

HEX = each("0x{:02X}", INIT, ", ")
GROUPS = [bytes.fromhex(group) for group in
          "AE|D5 80|A8 1F|D3 00|40|8D 14|20 00|A1|C8|DA 02|81 8F|D9 F1|DB 40|A4|A6|AF".split("|")]


def calls(form):
    return each(form, INIT, "\n") + "\n"


def groups(write):
    return "\n".join(write(group) for group in GROUPS) + "\n"


SPELLINGS = {
    "flag": calls("OLED_WR_Byte(0x{:02X}, OLED_CMD);"),
    "bare-flag": calls("oled_write(dev, 0, {});"),
    "handle": calls("ESP_ERROR_CHECK(ssd1306_command(&dev, 0b{:b}));"),
    "smbus": calls("bus.write_byte_data(address, 0x00, 0x{:02X})"),
    "arguments": groups(lambda g: f"self.command({each('{}', g, ', ')})"),
    "wire": "Wire.beginTransmission(0x68); Wire.write(0xA5); Wire.endTransmission();\n"
            "Wire.beginTransmission(0x3C);\nWire.write(0x00);\n" + calls("Wire.write({});") +
            "Wire.endTransmission();",
    "own-function": "void f(uint8_t c) { i2c_start(); i2c_write(0x78); i2c_write(0x80);\n"
                    "i2c_write(c); i2c_stop(); }\nint main() {" + calls("f({});") + "}",
    "buffer": "void put(int c) { uint8_t b[2]; b[0] = 0; b[1] = c;\n"
              "HAL_I2C_Master_Transmit(&hi2c1, 0x3C << 1, b, 2, 100); }\n" + calls("put({});"),
    "hal": f"uint8_t t[] = {{{HEX}}};\nHAL_I2C_Mem_Write(&h, ADDR, 0x00, 1, t, sizeof(t), 99);",
    "spi": "digitalWrite(OLED_DC, LOW);\n" + calls("SPI.transfer({});"),
    "hal-spi": "void put(uint8_t b) { HAL_SPI_Transmit(&hspi1, &b, 1, 50); }\n"
               "RCC_APB2PeriphClockCmd(PORT_B, ENABLE);\n" + calls("put({});"),
    "loop": f"const byte t[] PROGMEM = {{{HEX}, 0xA5}};\nvoid setup() {{\n"
            "for (int i = 0; i < sizeof(t) - 1; i++) cmd(pgm_read_byte(&t[i])); }",
    "pointer": f"const char t[] = {{{HEX}}};\nvoid f() {{ char *p = t; while (n--) cmd(*p++); }}",
    "table": f"char font[] = {{0xAE, 1, 2}};\nchar t[] = {{0x00, {HEX}}};",
    "single-control": "t = [" + each("0x80, {}", INIT, ", ") + "]",
    "counts-behind": "INIT = (\n" + groups(lambda g: 'b"' + each(
        "\\x{:02x}", bytes([g[0], len(g) - 1]) + g[1:], "") + '"  # c') + ")",
    "counts-before": "int t[] = {" + groups(lambda g: each("{},", bytes([len(g)]) + g)) + "0};",
    "rows": "row t[] = {" + groups(lambda g: f"{{{g[0]}, {{{g[-1]}}}, {len(g) - 1}}},") + "};",
    "u8x8": "uint8_t t[] = {U8X8_START_TRANSFER(),\n" + groups(
        lambda g: f"U8X8_C{'A' * (len(g) - 1)}({each('{}', g, ', ')}),") + "U8X8_END()};",
    "python-bytes": groups(lambda g: "i2c.writeto(60, b'\\x00" + each("\\x{:02x}", g, "") + "')"),
    "rust": "fn init(&mut self) -> Result<(), E> {\n" + groups(
        lambda g: f"self.i2c.write(ADDRESS, &[0x00, {each('{}_u8', g, ', ')}])?;") + "Ok(()) }",
    "rust-loop": f"const T: [u8; 25] = [{HEX}];\nfn f() {{ for &c in T.iter() {{ cmd(c); }} }}",
    "branches": "enum { ROWS = 32 };\nvoid f() { if (ROWS == 64) cmd(1); else if (ROWS == 32) {\n" +
                calls("cmd({});") + "} else { cmd(2); }\n#if 0\ncmd(3);\n#endif\n}",
    "forum": "It’s dark, and I don’t know why (really):\n" + "".join(
        f"{n}.\u00a0 cmd(0×{byte:02X} &amp; 255); // it’s “on”\n" for n, byte in enumerate(INIT)),
    "reused-buffer": "uint8_t b[8] = {0};\n" + groups(lambda g: "".join(
        f"b[{at}] = {byte}; " for at, byte in enumerate(g)) + f"send_cmd(b, {len(g)});"),
    "no-brackets": groups(lambda g: each("0x{:02X} | 0,", g) + " # a command"),
    "diff": "@@ -1,3 +1,4 @@\n-  cmd(0xA5);\n" + calls("+  cmd({});"),
    "blocks": "Try `cmd(0xA5);`\n```c\n#define OFF 0xAE\n```\ncmd(0xA7);\n[code]cmd(OFF);\n" +
              each("cmd({});", INIT[1:]) + "[/code]",
}
