/* Calls each function of the client library, through the released header. */
#include "../include/vpanel_client.h"
#include "common.h"

#include <string.h>

static void count_notice(void *context, const char *line)
{
    *(int *)context += strncmp(line, "pin ", 4) == 0;
}

int main(void)
{
    static vpanel_client client;
    int notices = 0;
    uint8_t bytes[4];
    CHECK(vpanel_connect(&client, NULL));
    client.buffered = true;
    client.notice = count_notice;
    client.context = &notices;
    CHECK(vpanel_i2c_probe(&client, 0x3C) && !vpanel_i2c_probe(&client, 0x11));
    CHECK(vpanel_i2c_write(&client, 0x3C, init_bytes, sizeof init_bytes));
    CHECK(vpanel_data(&client, pixels + 1, 4));
    CHECK(vpanel_send_bytes(&client, "data", pixels + 5, sizeof pixels - 5));
    CHECK(vpanel_command(&client, (uint8_t[]){0xA6}, 1));
    CHECK(vpanel_send(&client, "wait %dms", 1) && vpanel_send(&client, "watch"));
    CHECK(vpanel_flush(&client) && strcmp(vpanel_ask(&client, "sync"), "ok") == 0);
    CHECK(strncmp(vpanel_ask(&client, "picture"), "picture 128 64 F", 16) == 0);
    CHECK(vpanel_poll(&client, 0) && notices == 2);
    CHECK(vpanel_i2c_read(&client, 0x3C, bytes, 1));
    CHECK(vpanel_bytes_of("= 06 A5", bytes, sizeof bytes) == 2 && bytes[1] == 0xA5);
    CHECK(!client.error[0] && !client.ended);
    vpanel_disconnect(&client);
    return 0;
}
