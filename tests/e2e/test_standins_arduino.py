"""The Arduino stand-in. Expected text follows Arduino's language reference."""
import pytest

from firmware import build, numbers, printed, run, sent, traffic


def sketch(body, *flags, before=""):
    build("arduino", f"{before}\nvoid setup() {{ Serial.begin(115200); {body} }}\n"
                     "void loop() { exit(0); }", *flags)


PRINTED = {
    "78, BIN": "1001110", "78, OCT": "116", "78, HEX": "4E", "-1, HEX": "FFFFFFFF", "-78": "-78",
    "1.23456": "1.23", "1.23456, 0": "1", "1.23456, 4": "1.2346", "2.5, 0": "3", "1e10": "ovf",
    "NAN": "nan", "'N'": "N", "(byte)65": "65", "true": "1", 'F("flash")': "flash",
    "String(45, HEX)": "2d", "String(5.698, 3)": "5.698", "String('a') + 1 + 'b' + 2.5": "a1b2.50",
    '"x" + text + F("y")': "xHello Worldy", "7 + text.substring(6)": "7World",
    "text.indexOf('o')": "4", "text.indexOf('o', 5)": "7", 'text.lastIndexOf("l")': "9",
    'text.indexOf("z")': "-1", "text.substring(4, 1)": "ell", "text.substring(40).length()": "0",
    'text == "Hello World"': "1", 'text < "World"': "1", 'text.endsWith("ld")': "1",
    'text.equalsIgnoreCase("HELLO world")': "1", 'String("12ab").toInt()': "12",
    '(copy = text, copy.replace("o", "oo"), copy)': "Helloo Woorld",
    "(copy = text, copy.remove(2, 6), copy += copy, copy)": "HerldHerld",
    '(copy = " \\ta b\\n", copy.trim(), copy.toUpperCase(), copy)': "A B",
    "(copy = 42, copy += 'x', copy[0] = '5', copy)": "52x",
    "(text.toCharArray(room, 4), room)": "Hel", "dtostrf(3.14159, 6, 2, room)": "  3.14",
    "itoa(-25, room, 10)": "-25", "map(512, 0, 1023, 0, 255)": "127", "min(3, 2.5)": "2.50",
    "max(-1, (byte)2)": "2", "abs(-2.5)": "2.50", "word(1, 2)": "258", "B00000101": "5",
    "(char *)pgm_read_word(&names[1])": "two", "pgm_read_word(&table[1])": "40000", "y1": "7"}


def test_print_string_and_their_helpers():
    sketch('String text = "Hello World", copy; char room[20];' +
           "".join(f"Serial.println({arguments});\n" for arguments in PRINTED),
           "-fsanitize=address,undefined", before='const char *const names[] PROGMEM = {"one", '
           '"two"}; const uint16_t table[] PROGMEM = {1, 40000}; int y1 = 7, index;')
    result = run()
    assert dict(zip(PRINTED, printed(result))) == PRINTED
    assert "runtime error" not in result.stderr


@pytest.mark.parametrize("flags, size", [([], 32), (["--board", "esp32"], 128),
                                         (["--board=rp2040"], 256)])
def test_wire_drops_what_its_buffer_cannot_hold(flags, size):
    sketch("""Wire.begin(); Wire.beginTransmission(0x3C);
        int taken = 0;
        for (int i = 0; i < 300; i++) taken += Wire.write(0x40);
        Serial.println(taken); Serial.println(Wire.endTransmission());""", *flags)
    result = run()
    assert numbers(result) == [size, 0] and f"full at {size} bytes" in result.stderr
    assert traffic("i2c") == ["i2c 3C" + " 40" * size]


def test_wire_reports_a_nack_and_reads_the_status():
    sketch("""Wire.begin();
        for (int address = 0x3B; address <= 0x3C; address++) {
            Wire.beginTransmission(address); Serial.println(Wire.endTransmission());
            Serial.println(Wire.requestFrom(address, 1));
            Serial.println(Wire.read() & 0x140);
        }""")
    assert numbers(run()) == [2, 0, 0x140, 0, 1, 0x40]  # status bit 6: the display is off


def test_spi_runs_at_an_avrs_rate_and_overwrites_its_buffer():
    sketch("""uint8_t bytes[250] = {0xAF}; pinMode(9, OUTPUT); SPI.begin();
        SPI.beginTransaction(SPISettings(3000000, MSBFIRST, SPI_MODE0));
        unsigned long start = micros();
        SPI.transfer(bytes, sizeof bytes);
        Serial.println(micros() - start); Serial.println(bytes[0]);
        SPI.transfer16(0x8142);""")
    took, first = numbers(run("--map", "dc=D9"))
    assert took == pytest.approx(1000, abs=10) and first == 0
    assert sent("cmd") == b"\xAF" + bytes(249) + b"\x81\x42"


def test_bit_banged_i2c_sees_the_acknowledge():
    sketch("for (int address : {0x3B, 0x3C}) Serial.println(probe(address));", before="""
        #include <initializer_list>
        void line(int pin, bool high) { pinMode(pin, high ? INPUT : OUTPUT); delayMicroseconds(4); }
        bool probe(int address) {
            bool low;
            line(SDA, 0); line(SCL, 0);
            for (int i = 8; i >= 0; i--) {
                line(SDA, (address << 2 | 1) >> i & 1); line(SCL, 1);
                low = !digitalRead(SDA); line(SCL, 0);
            }
            line(SDA, 0); line(SCL, 1); line(SDA, 1);
            return low; }""")
    assert numbers(run("--map", "sda=A4,scl=A5")) == [0, 1]


def test_pins_and_streams_follow_a_scenario():
    sketch("""pinMode(A0, INPUT_PULLUP); pinMode(3, INPUT_PULLUP);
        attachInterrupt(1, [] { rose = millis(); }, RISING);
        Serial.println(pulseIn(A0, LOW));
        Serial.println(Serial.parseInt()); Serial.println(Serial.parseFloat() * 10, 0);
        Serial.println(Serial.find("z")); Serial.println(millis()); Serial.println(rose);""",
           before="volatile unsigned long rose;")
    pulse, *rest = numbers(run(script='wait 5ms\ngpio A0 0\ngpio 3 0\nwait 7ms\ngpio 14 1\n'
                                      'gpio 3 1\nserial "x-12,3.5;"\nwait 2s\n'))
    assert pulse == pytest.approx(7000, abs=15)
    assert rest == pytest.approx([-12, 35, 0, 1013, 12], abs=1)


@pytest.mark.parametrize("board, kind", [("uno", "uint8_t"), ("esp32", "uint32_t")])
def test_software_spi_through_stored_port_pointers(board, kind):
    sketch(f"""volatile {kind} *port[3]; {kind} mask[3]; int pins[] = {{13, 15, 9}};
        for (int i = 0; i < 3; i++) {{
            pinMode(pins[i], OUTPUT);
            port[i] = portOutputRegister(digitalPinToPort(pins[i]));
            mask[i] = digitalPinToBitMask(pins[i]); }}
        digitalWrite(9, HIGH);
        for (int bit = 15; bit >= 0; bit--) {{
            *port[0] &= ~mask[0];
            if (bit == 7) *port[2] ^= mask[2];
            {kind} level = 0x5AAF >> bit & 1 ? mask[1] : 0;
            delayMicroseconds(_max(1, 0));
            *port[1] = (*port[1] & ~mask[1]) | level; *port[0] |= mask[0]; }}""", "--board", board)
    run("--map", "clk=13,mosi=15,dc=9")
    assert (sent("data"), sent("cmd")) == (b"\x5A", b"\xAF")


def test_the_unos_registers():
    """Pin 8 is PB0 and A1 is PC1. SPI.begin drives SS, which is PB2, high.
    SCL is F_CPU / (16 + 2 * TWBR * prescaler)."""
    sketch("""SPI.begin();
        DDRB |= _BV(PB0); PORTB |= 1; SPI.transfer(0x11); PORTB &= ~1; SPI.transfer(0xAF);
        PORTB |= 1; Serial.println(digitalRead(8));
        digitalWrite(8, LOW); Serial.println(PORTB); Serial.println(PINC >> PC1 & 1);
        while (PINC & _BV(PC1)) {}
        Serial.println(millis());
        Wire.setClock(400000); Serial.println(TWBR); Wire.begin(); Serial.println(TWBR);
        TWBR = 8; TWSR = 1; unsigned long start = micros();
        Wire.beginTransmission(0x3C); Wire.write(0); Wire.endTransmission();
        Serial.println((micros() - start) / 18);""")
    result = run("--map", "dc=8", script="wait 5ms\ngpio A1 0\nwait 1s\n")
    assert numbers(result) == [1, 4, 1, 5, 12, 72, 5]
    assert (sent("data"), sent("cmd")) == (b"\x11", b"\xAF")
