# The libraries of the ESP cores have many headers, which are one here.
function(vpanel_forward_library header)
    foreach(name ${ARGN})
        vpanel_forward_header(${platform} libraries/${name}.h "#include <${header}.h>")
    endforeach()
endfunction()

vpanel_forward_library(WiFi ESP8266WiFi ESP8266WiFiMulti WiFiMulti WiFiClient WiFiClientSecure WiFiAP
    WiFiClientSecureBearSSL WiFiServer WiFiUdp WiFiGeneric WiFiSTA NetworkClient NetworkClientSecure
    NetworkUdp)
vpanel_forward_library(HTTPClient ESP8266HTTPClient)
vpanel_forward_library(WebServer ESP8266WebServer ESP8266HTTPUpdateServer HTTPUpdateServer)
vpanel_forward_library(NetworkServices ArduinoOTA DNSServer ESPmDNS ESP8266mDNS Update Updater HTTPUpdate
    ESP8266httpUpdate ESP8266NetBIOS NetBIOS ESP8266LLMNR)
vpanel_forward_library(Arduino user_interface coredecls sntp core_version c_types osapi)
vpanel_forward_library(FS SPIFFS LittleFS FFat)
vpanel_forward_library(SD SD_MMC)
foreach(name AsyncTCP ESPAsyncTCP)
    vpanel_forward_header(${platform} ${name}.h "#include <WiFi.h>")
endforeach()
foreach(name WebSocketsClient WebSocketsServer)
    vpanel_forward_header(${platform} ${name}.h "#include <WebSockets.h>")
endforeach()
