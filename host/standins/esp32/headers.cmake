foreach(part adc cpu dac gpio ledc log psram timer touch)
    vpanel_forward_header(${platform} esp32-hal-${part}.h "#include <Arduino.h>")
endforeach()
vpanel_forward_header(${platform} esp_arduino_version.h "#include <Arduino.h>")
vpanel_forward_library(BLEDevice BLEServer BLEUtils BLE2902 BLEScan BLEAdvertisedDevice BLEClient
    BLECharacteristic BLEAdvertising)
vpanel_forward_library(Servo ESP32Servo)
