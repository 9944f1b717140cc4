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
