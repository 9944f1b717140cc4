"""FreeRTOS, CMSIS-RTOS and the Pico's second core. Results are those of the kernels' manuals."""
from pathlib import Path

import pytest

from firmware import numbers, printed
from rtos_cases import case, finding, i2c_writes


@pytest.mark.parametrize("name, expected", [
    ("priorities", "high low-gives high-takes low-goes-on"),
    ("slices", "b0 a1 b2 a3"),
    ("busy_task", "10 20 30"),
    ("delays", "5 12 19 22"),
    ("inheritance", "low-at-3 high middle low-at-1"),
    ("queue_order", "full 3 3 1 2 empty-at-4"),
    ("notifications", "2 1 0 refused 5"),
    ("event_groups", "any-1 all-3 left-0 timeout-4"),
    ("timers", "once-5 again-10 again-20 again-30"),
    ("streams", "3 abc 2 de 0"),
    ("suspension", "locked-5 high-5 resumed")])
def test_the_kernel_behaves_as_its_manual_says(name, expected):
    assert " ".join(printed(case("kernel", name))) == expected


PRESSES = "wait 10600us\ngpio PB0 0\nwait 5ms\ngpio PB0 1\nwait 5ms\ngpio PB0 0\nwait 1s\n"


def test_a_handler_that_does_not_yield_leaves_the_switch_to_the_next_tick():
    assert printed(case("kernel", "from_isr", script=PRESSES)) == ["1-at-10", "1-at-21"]


def test_tasks_switch_stacks_under_the_sanitizers():
    result = case("kernel", "inheritance", flags=["-fsanitize=address,undefined"])
    assert len(printed(result)) == 4 and "Sanitizer" not in result.stderr


def pages_in_order():
    """Whether each page's pixels follow the command that selects that page."""
    writes = i2c_writes()
    pairs = zip(writes[::2], writes[1::2])
    return len(writes) == 32 and all(b.startswith(f"40 0{a[4]}") for a, b in pairs)


def test_two_tasks_garble_the_display_without_a_lock_and_the_same_way_each_time():
    case("kernel", "locked", status=None)
    assert pages_in_order()
    runs = set()
    for _ in range(2):
        case("kernel", "unlocked", status=None)
        assert not pages_in_order()
        runs.add(Path("traffic.bus").read_text())
    assert len(runs) == 1


def test_a_deadlock_names_each_wait_although_another_task_still_runs():
    case("kernel", "deadlock", status=None)
    message = finding("deadlock")["message"]
    assert "task 'a' waits for mutex 'second', which task 'b' holds" in message
    assert "task 'b' waits for mutex 'first', which task 'a' holds" in message


def test_waits_that_an_interrupt_could_end_are_only_a_remark():
    assert "task 'a' waits for an item in queue 'queue'" in case("kernel", "starved").stderr


@pytest.mark.parametrize("name, reason", [
    ("returns", "task 'a' returned from its function"), ("null_handle", "handle queue is NULL"),
    ("blocking_handler", "an interrupt handler waits")])
def test_what_stops_the_board_fails_the_run(name, reason):
    assert reason in case("kernel", name, script=PRESSES, status=3).stderr


@pytest.mark.parametrize("name, words", [
    ("small_heap", "heap of 8192 bytes has no room"), ("small_stack", "stack of 512 bytes"),
    ("early_delay", "before the scheduler has started")])
def test_misuse_is_a_finding(name, words):
    case("kernel", name, status=None)
    assert words in finding("sdk-misuse")["message"]


def test_cmsis_rtos_2():
    assert numbers(case("cmsis", "version_2")) == [24, -3, -2, 5, 0, 0, 0, -3, 7, 3, 12]


def test_cmsis_rtos_1_has_seven_priorities_and_counts_milliseconds():
    result = case("cmsis", "version_1", flags=["-DconfigMAX_PRIORITIES=7",
                                               "-DconfigTICK_RATE_HZ=100"])
    assert numbers(result) == [3, 5, 0x40, 0x10, 42, 0, 0xFF, 0x20, 9]


def test_both_cores_run_at_full_speed():
    alone, together = numbers(case("cores", "parallel"))
    assert together == pytest.approx(alone, rel=0.05)


def test_the_fifo_holds_eight_words_and_core_1_outlives_main():
    assert numbers(case("cores", "fifo")) == [8, 1, 28]


def test_a_mutex_keeps_the_other_core_out():
    assert numbers(case("cores", "mutex")) == [200]


def test_two_cores_that_wait_for_each_other_are_reported():
    assert "core 0 waits for an item in a queue or FIFO" in case("cores", "stuck").stderr


def test_sleep_lets_other_tasks_run_on_the_pico():
    assert numbers(case("cores", "tasks")) == [1, 2]
