# esp_aliases(HEADER NAME...): each NAME.h only includes HEADER.h.
function(esp_aliases header)
    foreach(name ${ARGN})
        vpanel_forward_header(${platform} ${name}.h "#include <${header}.h>")
    endforeach()
endfunction()

esp_aliases(esp_err esp_attr esp_bit_defs esp_compiler esp_assert esp_idf_version esp_types)
esp_aliases(esp_log esp_check)
esp_aliases(esp_system esp_chip_info esp_cpu esp_flash esp_spi_flash spi_flash_mmap esp_heap_caps
            esp_intr_alloc esp_mac esp_pm esp_random esp_rom_sys esp_sleep esp_task_wdt
            rom/ets_sys esp32/rom/ets_sys esp32s3/rom/ets_sys esp32c3/rom/ets_sys soc/soc
            soc/soc_caps soc/rtc soc/rtc_cntl_reg xtensa/hal xtensa/core-macros)
esp_aliases(freertos/FreeRTOS freertos/task freertos/queue freertos/semphr freertos/timers
            freertos/event_groups freertos/stream_buffer freertos/message_buffer freertos/portmacro
            freertos/portable freertos/projdefs freertos/FreeRTOSConfig freertos/idf_additions
            freertos/list freertos/xtensa_api esp_task)
esp_aliases(driver/gpio driver/rtc_io hal/gpio_types soc/gpio_num esp_rom_gpio rom/gpio)
esp_aliases(driver/i2c_types hal/i2c_types)
esp_aliases(driver/spi_master driver/spi_common hal/spi_types)
esp_aliases(driver/adc esp_adc_cal esp_adc/adc_oneshot esp_adc/adc_cali esp_adc/adc_cali_scheme
            hal/adc_types soc/adc_channel)
esp_aliases(driver/ledc hal/ledc_types)
esp_aliases(driver/uart hal/uart_types)
esp_aliases(esp_lcd_panel_io esp_lcd_io_i2c esp_lcd_io_spi esp_lcd_panel_ops esp_lcd_panel_vendor
            esp_lcd_panel_dev esp_lcd_panel_interface esp_lcd_panel_ssd1306 esp_lcd_types
            esp_lcd_panel_commands)
esp_aliases(nvs nvs_flash)
esp_aliases(esp_event esp_event_base)
esp_aliases(esp_event_legacy esp_event_loop tcpip_adapter)
esp_aliases(lwip/sockets lwip/netdb lwip/inet)
esp_aliases(esp_app_desc esp_ota_ops)
vpanel_forward_header(${platform} cJSON.h "#if __has_include_next(<cJSON.h>)
#include_next <cJSON.h>
#else
#include <cjson/cJSON.h>
#endif")
esp_aliases(esp_wifi esp_wifi_types esp_wifi_default esp_netif esp_netif_types esp_netif_ip_addr
            esp_netif_sntp esp_sntp esp_now lwip/apps/sntp lwip/err lwip/sys lwip/dns lwip/ip_addr)
esp_aliases(esp_http_client esp_crt_bundle esp_tls)
esp_aliases(esp_spiffs esp_vfs)
# Programs often include these and use nothing of them. A name that they do use is reported as a gap.
esp_aliases(driver/gpio soc/gpio_struct soc/gpio_reg soc/gpio_sig_map soc/io_mux_reg soc/dport_reg
            soc/uart_struct soc/sens_reg soc/timer_group_struct soc/timer_group_reg esp32/rom/gpio
            driver/periph_ctrl driver/dac driver/touch_pad driver/pcnt driver/rmt driver/mcpwm
            driver/sdmmc_host driver/sdspi_host sdmmc_cmd esp_console esp_vfs_dev esp_vfs_fat
            esp_partition esp_efuse esp_freertos_hooks esp_heap_alloc_caps esp_rom_crc)
esp_aliases(esp_wifi esp_wpa2 esp_smartconfig esp_https_ota lwip/api lwip/netif lwip/opt lwip/arch)
esp_aliases(freertos/FreeRTOS freertos/ringbuf freertos/croutine)

vpanel_inert_calls(${platform} vps_result system WRITE_PERI_REG esp_task_wdt_init
                   esp_task_wdt_deinit esp_task_wdt_reconfigure esp_task_wdt_add esp_task_wdt_delete
                   esp_task_wdt_reset esp_pm_configure esp_sleep_enable_ext0_wakeup
                   esp_sleep_enable_ext1_wakeup esp_sleep_enable_gpio_wakeup
                   esp_deep_sleep_enable_gpio_wakeup esp_sleep_disable_wakeup_source
                   esp_sleep_pd_config esp_sleep_get_ext1_wakeup_status)
vpanel_inert_calls(${platform} vps_result gpio gpio_pad_select_gpio esp_rom_gpio_pad_select_gpio
                   gpio_pullup_dis gpio_set_drive_capability gpio_hold_en gpio_hold_dis
                   gpio_deep_sleep_hold_en gpio_wakeup_enable rtc_gpio_pullup_en rtc_gpio_pullup_dis
                   rtc_gpio_pulldown_en rtc_gpio_pulldown_dis rtc_gpio_isolate rtc_gpio_init
                   rtc_gpio_deinit)
vpanel_inert_calls(${platform} vps_result i2c i2c_set_timeout i2c_get_timeout i2c_filter_enable
                   i2c_filter_disable i2c_reset_tx_fifo i2c_reset_rx_fifo)
vpanel_inert_calls(${platform} vps_result uart uart_set_pin uart_driver_delete uart_flush
                   uart_flush_input uart_wait_tx_done uart_set_baudrate)
vpanel_inert_calls(${platform} vps_result ledc ledc_timer_config ledc_channel_config ledc_set_duty
                   ledc_update_duty ledc_get_duty ledc_set_duty_and_update ledc_set_freq ledc_stop
                   ledc_timer_pause ledc_timer_resume ledc_fade_func_install ledc_set_fade_with_time
                   ledc_set_fade_time_and_start ledc_fade_start)
vpanel_inert_calls(${platform} vps_result adc adc1_config_width adc1_config_channel_atten
                   adc2_config_channel_atten adc_oneshot_config_channel adc_oneshot_del_unit
                   adc_cali_delete_scheme_line_fitting adc_cali_delete_scheme_curve_fitting
                   esp_adc_cal_characterize esp_adc_cal_check_efuse)
vpanel_inert_calls(${platform} vps_result i2s i2s_driver_uninstall i2s_set_pin i2s_set_clk
                   i2s_set_adc_mode i2s_adc_enable i2s_adc_disable i2s_start i2s_stop
                   i2s_zero_dma_buffer i2s_channel_enable i2s_channel_disable i2s_del_channel)
vpanel_inert_calls(${platform} vps_result wifi esp_netif_init esp_netif_set_hostname
                   tcpip_adapter_init esp_wifi_init esp_wifi_deinit esp_wifi_set_config
                   esp_wifi_get_config esp_wifi_set_storage esp_wifi_set_ps esp_wifi_set_channel
                   esp_wifi_set_max_tx_power esp_wifi_disconnect esp_wifi_scan_stop sntp_init
                   sntp_stop sntp_setoperatingmode sntp_setservername sntp_set_sync_mode
                   sntp_set_sync_interval esp_sntp_init esp_sntp_stop esp_sntp_enabled
                   esp_sntp_setoperatingmode esp_sntp_setservername esp_sntp_set_sync_mode
                   esp_sntp_set_time_sync_notification_cb esp_netif_sntp_init esp_netif_sntp_start
                   esp_netif_sntp_deinit esp_now_init esp_now_deinit esp_now_add_peer
                   esp_now_del_peer esp_now_is_peer_exist esp_now_send esp_now_register_recv_cb
                   esp_now_register_send_cb)
vpanel_inert_calls(${platform} vps_result http_client esp_http_client_set_url
                   esp_http_client_set_method esp_http_client_set_header
                   esp_http_client_set_post_field esp_http_client_close esp_http_client_cleanup
                   esp_http_client_is_chunked_response esp_http_client_get_status_code
                   esp_http_client_get_content_length ESP_ERR_HTTP_CONNECT= esp_http_client_perform
                   esp_http_client_open ESP_FAIL= esp_http_client_fetch_headers esp_http_client_read
                   esp_http_client_read_response esp_http_client_write)
vpanel_inert_calls(${platform} vps_result http_server httpd_stop httpd_register_uri_handler
                   httpd_register_err_handler httpd_resp_send httpd_resp_sendstr
                   httpd_resp_send_chunk httpd_resp_sendstr_chunk httpd_resp_send_err
                   httpd_resp_send_404 httpd_resp_send_408 httpd_resp_send_500 httpd_resp_set_type
                   httpd_resp_set_hdr httpd_resp_set_status httpd_req_recv
                   httpd_req_get_url_query_len httpd_req_get_url_query_str httpd_query_key_value
                   httpd_req_get_hdr_value_len httpd_req_get_hdr_value_str)
vpanel_inert_calls(${platform} vps_result mqtt esp_mqtt_client_register_event esp_mqtt_client_start
                   esp_mqtt_client_stop esp_mqtt_client_reconnect esp_mqtt_client_destroy ESP_FAIL=
                   esp_mqtt_client_publish esp_mqtt_client_subscribe esp_mqtt_client_unsubscribe)
vpanel_inert_calls(${platform} vps_result twai twai_driver_install twai_driver_uninstall twai_start
                   twai_stop twai_transmit)
vpanel_inert_calls(${platform} vps_result pcnt pcnt_unit_set_glitch_filter
                   pcnt_channel_set_edge_action pcnt_channel_set_level_action
                   pcnt_unit_add_watch_point pcnt_unit_register_event_callbacks pcnt_unit_enable
                   pcnt_unit_disable pcnt_unit_clear_count pcnt_unit_start pcnt_unit_stop)
