/* Waiting and yielding on a board without tasks. The ESP8266 runs its timers when the program
 * yields, and resets if the program does not. */
#include "arduino_internal.h"

constexpr vps_time WATCHDOG_TIME = 3200 * VPS_MS;

static vps_ticker *tickers;
static vps_time last_fed;

static void bite(void *context)
{
    if (vps_now() - last_fed < WATCHDOG_TIME)
        vps_schedule(static_cast<vps_task *>(context), last_fed + WATCHDOG_TIME);
    else
        vps_finding(
            "warning peripheral-setup", "call yield() or delay() in long loops",
            "the program did not yield for 3.2 s, so the ESP8266's watchdog would reset it");
}

static void feed_watchdog(vps_time until)
{
    static vps_task watchdog = {bite, &watchdog, true};
    last_fed = until;
    if (vps_board.has_watchdog && !watchdog.queued)
        vps_schedule(&watchdog, until + WATCHDOG_TIME);
}

/* Returns when the next one is due. */
static vps_time run_tickers()
{
    static bool running;
    vps_time next = VPS_FOREVER;
    if (running || vps_in_interrupt())
        return next;
    running = true;
    for (vps_ticker *ticker = tickers; ticker; ticker = ticker->next) {
        if (ticker->active && ticker->due <= vps_now()) {
            ticker->active = ticker->repeats;
            ticker->due = max(ticker->due + ticker->microseconds * VPS_US, vps_now() + VPS_US);
            ticker->run(ticker->context);
        }
        next = ticker->active ? min(next, ticker->due) : next;
    }
    running = false;
    return next;
}

void vps_ticker_stop(vps_ticker *ticker)
{
    ticker->active = false;
    for (vps_ticker **link = &tickers; *link; link = &(*link)->next)
        if (*link == ticker) {
            *link = ticker->next;
            return;
        }
}

void vps_ticker_start(vps_ticker *ticker)
{
    vps_ticker_stop(ticker);
    ticker->active = true;
    ticker->due = vps_now() + ticker->microseconds * VPS_US;
    ticker->next = tickers;
    tickers = ticker;
}

void delay(unsigned long milliseconds)
{
    vps_time end = vps_now() + static_cast<uint32_t>(milliseconds) * VPS_MS;
    feed_watchdog(end);
    do
        vps_wait_until(min(run_tickers(), end));
    while (vps_now() < end);
}

void vps_between_loops()
{
    feed_watchdog(vps_poll());
    if (tickers)
        run_tickers();
}

VPS_WEAK void yield()
{
    vps_between_loops();
}

void vps_halt(const char *call)
{
    vps_warn("the program called %s; vpanel does not start it again", call);
    feed_watchdog(VPS_FOREVER);
    for (;;)
        vps_wait(VPS_SECOND);
}

void vps_lock_bus(void **lock) {}

void vps_unlock_bus(void **lock) {}
