# Builds a sketch for the Arduino Uno with Debian's gcc-avr and arduino-core-avr.
ARDUINO ?= /usr/share/arduino/hardware/arduino/avr
FOLDERS = $(ARDUINO)/cores/arduino $(ARDUINO)/variants/standard $(ARDUINO)/libraries/SPI/src \
          $(ARDUINO)/libraries/Wire/src $(ARDUINO)/libraries/Wire/src/utility
CORE = main wiring wiring_digital wiring_shift hooks WInterrupts HardwareSerial HardwareSerial0 \
       Print Stream WString abi SPI Wire twi
FLAGS = -mmcu=atmega328p -DF_CPU=16000000L -DARDUINO=10807 -DDECIMAL_DIG=9 -Os -gdwarf-2 \
        -ffunction-sections -fdata-sections $(FOLDERS:%=-I%)
CXX_FLAGS = $(FLAGS) -std=gnu++11 -fno-exceptions -fno-threadsafe-statics
VPATH = $(dir $(lastword $(MAKEFILE_LIST))) $(FOLDERS)

all: gauge.elf gauge.hex

%.elf: %.ino core.a
	avr-gcc $(CXX_FLAGS) -Wl,--gc-sections -o $@ -include Arduino.h -x c++ $< -x none core.a

%.hex: %.elf
	avr-objcopy -O ihex -R .eeprom $< $@

core.a: $(CORE:%=%.o)
	avr-ar rcs $@ $^

%.o: %.c
	avr-gcc $(FLAGS) -w -c -o $@ $<

%.o: %.cpp
	avr-g++ $(CXX_FLAGS) -c -o $@ $<

.INTERMEDIATE: $(CORE:%=%.o)
