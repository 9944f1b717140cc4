foreach(name pico/types pico/error pico/platform pico/config pico/assert pico/malloc pico/printf
        pico/binary_info pico/float pico/double pico/mem_ops)
    vpanel_forward_header(pico ${name}.h "#include <pico.h>")
endforeach()
foreach(name pico/stdio_usb pico/stdio_uart hardware/uart)
    vpanel_forward_header(pico ${name}.h "#include <pico/stdio.h>")
endforeach()
foreach(name pico/sem pico/mutex pico/critical_section)
    vpanel_forward_header(pico ${name}.h "#include <pico/sync.h>")
endforeach()
foreach(name hardware/sync hardware/clocks hardware/watchdog hardware/adc hardware/pwm pico/rand
        pico/bootrom hardware/vreg hardware/pll hardware/resets pico/unique_id
        hardware/divider hardware/interp hardware/exception hardware/xosc hardware/structs/adc)
    vpanel_forward_header(pico ${name}.h "#include <pico/system.h>")
endforeach()
foreach(name spi i2c dma)
    vpanel_forward_header(pico hardware/regs/${name}.h "#include <hardware/${name}.h>")
    vpanel_forward_header(pico hardware/structs/${name}.h "#include <hardware/${name}.h>")
endforeach()
vpanel_forward_header(pico hardware/regs/dreq.h "#include <hardware/irq.h>")
vpanel_forward_header(pico hardware/timer.h "#include <pico/time.h>")
foreach(board pico pico_w pico2 pico2_w)
    vpanel_forward_header(pico boards/${board}.h "#include <pico.h>")
endforeach()
vpanel_forward_header(pico pico/flash.h "#include <hardware/flash.h>")
vpanel_forward_header(pico pico/util/datetime.h "#include <pico.h>")
foreach(name arch dns err inet init ip4_addr ip_addr netif opt pbuf tcp udp apps/sntp)
    vpanel_forward_header(pico lwip/${name}.h "#include <standin/lwip.h>")
endforeach()

vpanel_inert_calls(pico vps_ignore system pwm_get_default_config pwm_config_set_wrap
                   pwm_config_set_clkdiv pwm_init pwm_set_clkdiv_int_frac adc_init adc_gpio_init
                   adc_select_input adc_set_temp_sensor_enabled pwm_set_wrap pwm_set_clkdiv
                   pwm_set_chan_level pwm_set_gpio_level pwm_set_enabled watchdog_enable
                   watchdog_update watchdog_caused_reboot watchdog_enable_caused_reboot
                   pwm_set_both_levels pwm_set_counter pwm_set_phase_correct pwm_set_output_polarity
                   pwm_set_mask_enabled pwm_config_set_clkdiv_int pwm_config_set_phase_correct
                   adc_fifo_setup adc_fifo_drain adc_set_clkdiv adc_set_round_robin adc_run
                   vreg_set_voltage spin_lock_claim spin_lock_claim_unused)
vpanel_inert_calls(pico vps_ignore pio pio_add_program pio_remove_program pio_claim_unused_sm
                   pio_sm_claim pio_sm_unclaim pio_gpio_init pio_sm_init pio_sm_set_enabled
                   pio_sm_set_consecutive_pindirs pio_sm_set_pins_with_mask
                   pio_sm_set_pindirs_with_mask pio_sm_set_clkdiv pio_sm_clear_fifos pio_sm_restart
                   pio_sm_exec pio_sm_get pio_sm_get_blocking pio_sm_is_tx_fifo_full
                   sm_config_set_wrap sm_config_set_sideset sm_config_set_sideset_pins
                   sm_config_set_set_pins sm_config_set_out_pins sm_config_set_in_pins
                   sm_config_set_jmp_pin sm_config_set_out_shift sm_config_set_in_shift
                   sm_config_set_out_special sm_config_set_fifo_join sm_config_set_clkdiv
                   sm_config_set_clkdiv_int_frac 1= pio_can_add_program pio_sm_is_tx_fifo_empty
                   pio_sm_is_rx_fifo_empty)
vpanel_inert_calls(pico vps_ignore cyw43 cyw43_tcpip_link_status cyw43_wifi_link_status
                   cyw43_arch_init cyw43_arch_init_with_country
                   cyw43_arch_deinit cyw43_arch_gpio_put cyw43_arch_gpio_get
                   cyw43_arch_enable_sta_mode cyw43_arch_enable_ap_mode cyw43_arch_poll
                   cyw43_arch_lwip_begin cyw43_arch_lwip_end cyw43_arch_wifi_connect_async
                   PICO_ERROR_TIMEOUT= cyw43_arch_wifi_connect_blocking)
vpanel_inert_calls(pico vps_ignore lwip tcp_arg tcp_accept tcp_bind tcp_recv tcp_recved tcp_sent
                   tcp_poll tcp_err tcp_close tcp_abort tcp_output tcp_sndbuf udp_bind udp_connect
                   udp_recv udp_remove pbuf_copy_partial pbuf_get_at pbuf_take netif_is_up
                   netif_is_link_up sntp_init sntp_setoperatingmode sntp_setservername 1=
                   ipaddr_aton ip4addr_aton ERR_RTE= tcp_connect tcp_write udp_send udp_sendto
                   ERR_VAL= dns_gethostbyname)
