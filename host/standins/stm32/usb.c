/* A board with no USB cable. The generated usbd_cdc_if.c is built, because programs add to it, and
 * what it sends goes to the serial port. The rest of the USB stack is left out. */
#include "stm32_internal.h"

enum { HANDLE_WORDS = 256, FULL_SPEED = 12000000 };

static uintptr_t class_data[HANDLE_WORDS];
static const uint8_t *packet;
static size_t packet_size;

/* The handles' layouts are the project's. Whichever member points to the class's data finds it. */
VPS_WEAK void *hUsbDeviceFS[HANDLE_WORDS], *hUsbDeviceHS[HANDLE_WORDS];

VPS_WEAK void MX_USB_DEVICE_Init(void)
{
    for (int i = 0; i < HANDLE_WORDS; i++)
        hUsbDeviceFS[i] = hUsbDeviceHS[i] = class_data;
}

VPS_WEAK void MX_USB_Device_Init(void)
{
    MX_USB_DEVICE_Init();
}

VPS_WEAK uint8_t USBD_CDC_SetTxBuffer(void *device, const uint8_t *bytes, uint16_t size)
{
    packet = bytes;
    packet_size = size;
    return 0;
}

VPS_WEAK uint8_t USBD_CDC_TransmitPacket(void *device)
{
    vps_serial_write(FULL_SPEED, packet, packet_size);
    return 0;
}

#define SUCCEEDS(name)                                                                             \
    VPS_WEAK uint8_t name(void)                                                                    \
    {                                                                                              \
        return 0;                                                                                  \
    }

SUCCEEDS(USBD_CDC_SetRxBuffer)
SUCCEEDS(USBD_CDC_ReceivePacket)
SUCCEEDS(USBD_HID_SendReport)
SUCCEEDS(USBD_CUSTOM_HID_SendReport)
SUCCEEDS(MX_USB_HOST_Init)
SUCCEEDS(MX_USB_HOST_Process)
