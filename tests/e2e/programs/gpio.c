/* Both versions of linux/gpio.h. Line 17 is wired to FR, which pulses once a frame. */
#include "check.h"

#include <linux/gpio.h>
#include <poll.h>

enum { FR = 17 };

#define BOTH_EDGES (GPIO_V2_LINE_FLAG_EDGE_RISING | GPIO_V2_LINE_FLAG_EDGE_FALLING)

static int chip;

static int request(uint32_t offset, uint64_t flags)
{
    struct gpio_v2_line_request wanted = {{offset}, "test", {flags}, 1};
    return ioctl(chip, GPIO_V2_GET_LINE_IOCTL, &wanted) < 0 ? -1 : wanted.fd;
}

static int value_of(int line)
{
    struct gpio_v2_line_values values = {.mask = 1};
    return ioctl(line, GPIO_V2_LINE_GET_VALUES_IOCTL, &values) < 0 ? -1 : (int)values.bits;
}

static int is_readable(int descriptor, int milliseconds)
{
    return poll(&(struct pollfd){descriptor, POLLIN}, 1, milliseconds) == 1;
}

static void requests_are_checked(void)
{
    FAILS(request(9999, GPIO_V2_LINE_FLAG_INPUT), EINVAL);
    FAILS(request(5, GPIO_V2_LINE_FLAG_INPUT | GPIO_V2_LINE_FLAG_OUTPUT), EINVAL);
    FAILS(request(5, GPIO_V2_LINE_FLAG_OUTPUT | BOTH_EDGES), EINVAL);
    FAILS(request(5, GPIO_V2_LINE_FLAG_INPUT | GPIO_V2_LINE_FLAG_OPEN_DRAIN), EINVAL);
    FAILS(request(8, GPIO_V2_LINE_FLAG_OUTPUT), EBUSY); /* the chip selects of SPI bus 0 */
    FAILS(request(7, GPIO_V2_LINE_FLAG_INPUT), EBUSY);
    struct gpio_v2_line_request unused = {{5}, .config.attrs[3].mask = 1, .num_lines = 1};
    FAILS(ioctl(chip, GPIO_V2_GET_LINE_IOCTL, &unused), EINVAL);
    FAILS(read(chip, &unused, 1), EINVAL);
    int input = request(5, GPIO_V2_LINE_FLAG_INPUT | GPIO_V2_LINE_FLAG_BIAS_PULL_DOWN);
    CHECK(value_of(input) == 0 && fcntl(input, F_GETFD) == FD_CLOEXEC);
    FAILS(ioctl(input, GPIO_V2_LINE_SET_VALUES_IOCTL, (&(struct gpio_v2_line_values){1, 1})),
          EPERM);
    FAILS(ioctl(input, GPIO_V2_LINE_GET_VALUES_IOCTL, &(struct gpio_v2_line_values){0}), EINVAL);
    struct gpio_v2_line_config inverted = {GPIO_V2_LINE_FLAG_INPUT | GPIO_V2_LINE_FLAG_ACTIVE_LOW |
                                           GPIO_V2_LINE_FLAG_BIAS_PULL_DOWN};
    CHECK(ioctl(input, GPIO_V2_LINE_SET_CONFIG_IOCTL, &inverted) == 0 && value_of(input) == 1);
}

static void a_line_is_held_until_its_last_descriptor_closes(void)
{
    struct gpio_v2_line_info info = {.offset = 6};
    struct gpio_v2_line_info_changed changes[3];
    CHECK(ioctl(chip, GPIO_V2_GET_LINEINFO_WATCH_IOCTL, &info) == 0 && !is_readable(chip, 0));
    for (int round = 0; round < 100; round++) {
        int line = request(6, GPIO_V2_LINE_FLAG_OUTPUT), copy = dup(line);
        CHECK(line >= 0 && close(line) == 0);
        FAILS(request(6, GPIO_V2_LINE_FLAG_INPUT), EBUSY);
        close(copy);
        CHECK(read(chip, changes, sizeof changes) == 2 * sizeof *changes && !is_readable(chip, 0));
    }
    CHECK(changes[0].event_type == GPIO_V2_LINE_CHANGED_REQUESTED);
    CHECK(strcmp(changes[0].info.consumer, "test") == 0);
    CHECK(changes[1].event_type == GPIO_V2_LINE_CHANGED_RELEASED);
}

static void version_2_drops_the_oldest_edges(void)
{
    struct gpio_v2_line_event events[32];
    int line = request(FR, GPIO_V2_LINE_FLAG_INPUT | BOTH_EDGES);
    FAILS(read(line, events, sizeof *events - 1), EINVAL);
    CHECK(read(line, events, sizeof *events) == sizeof *events);
    CHECK(events[0].offset == FR && events[0].seqno == 1 && events[0].line_seqno == 1);
    ssize_t size;
    uint32_t last = 1;
    for (;; last = events[size / sizeof *events - 1].seqno) {
        usleep(200000);
        CHECK((size = read(line, events, sizeof events)) > 0);
        if (events[0].seqno != last + 1)
            break;
    }
    CHECK(size == 16 * sizeof *events);
    for (int i = 1; i < 16; i++)
        CHECK(events[i].id != events[i - 1].id && events[i].seqno == events[i - 1].seqno + 1 &&
              events[i].timestamp_ns >= events[i - 1].timestamp_ns);
    close(line);
}

static void version_1_gives_edges_too(void)
{
    struct gpioevent_request wanted = {FR, 0, GPIOEVENT_REQUEST_FALLING_EDGE};
    struct gpioevent_request quiet = {4, 0, GPIOEVENT_REQUEST_BOTH_EDGES};
    struct gpioevent_data event;
    CHECK(ioctl(chip, GPIO_GET_LINEEVENT_IOCTL, &wanted) == 0 && is_readable(wanted.fd, 20000));
    CHECK(read(wanted.fd, &event, sizeof event) == sizeof event);
    CHECK(event.id == GPIOEVENT_EVENT_FALLING_EDGE);
    CHECK(ioctl(chip, GPIO_GET_LINEEVENT_IOCTL, &quiet) == 0);
    CHECK(fcntl(quiet.fd, F_SETFL, O_NONBLOCK) == 0);
    FAILS(read(quiet.fd, &event, sizeof event), EAGAIN);
}

int main(void)
{
    chip = open("/dev/gpiochip0", O_RDWR);
    requests_are_checked();
    a_line_is_held_until_its_last_descriptor_closes();
    version_2_drops_the_oldest_edges();
    version_1_gives_edges_too();
    return 0;
}
