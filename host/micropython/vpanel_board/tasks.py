"""`_thread`, `select` and the queue of `asyncio`. The built-in ones would wait in real time."""
import _thread
import uselect
import usys

from . import clock, time

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any


class Lock:
    def __init__(self) -> None:
        self._is_held = False

    def acquire(self, waits: bool = True, timeout: float = -1) -> bool:
        clock.poll()
        while self._is_held and waits:
            clock.sleep(clock.MS)
        was_free, self._is_held = not self._is_held, True
        return was_free

    def release(self, *_: object) -> None:
        if not self._is_held:
            raise RuntimeError
        self._is_held = False

    def locked(self) -> bool:
        clock.poll()
        return self._is_held

    __enter__, __exit__ = acquire, release


class Threads:
    allocate_lock = LockType = Lock

    def start_new_thread(self, function: "Any", arguments: "Any", named: "Any" = None) -> int:
        return clock.start_thread(lambda: function(*arguments, **(named or {})))

    def stack_size(self, size: int = 0) -> int:
        """A size that suits a board would be too small here."""
        return 0

    def __getattr__(self, name: str) -> "Any":
        return getattr(_thread, name)


class Poll:
    def __init__(self) -> None:
        self._real = uselect.poll()

    def poll(self, ms: int | None = -1, flags: int = 0) -> "Any":
        end = clock.NEVER if ms is None or ms < 0 else clock.now + ms * clock.MS
        while True:
            clock.poll()
            ready = [tuple(event) for event in self._real.ipoll(0, flags)]
            if ready or clock.now >= end:
                return ready
            clock.sleep(min(end - clock.now, 100 * clock.MS), wakes=True)

    ipoll = poll

    def __getattr__(self, name: str) -> "Any":
        return getattr(self._real, name)


class Select:
    poll = Poll

    def __getattr__(self, name: str) -> "Any":
        return getattr(uselect, name)


class TaskQueue:
    def __init__(self) -> None:
        self._tasks: "list[Task]" = []

    def peek(self) -> "Task | None":
        return self._tasks[0] if self._tasks else None

    def push(self, task: "Task", when: int | None = None) -> None:
        task.data, task.ph_key = None, time.ticks_ms() if when is None else when
        place = len(self._tasks)
        while place and time.ticks_diff(self._tasks[place - 1].ph_key, task.ph_key) > 0:
            place -= 1
        self._tasks.insert(place, task)

    def pop(self) -> "Task":
        return self._tasks.pop(0)

    def remove(self, task: "Task") -> None:
        if task in self._tasks:
            self._tasks.remove(task)


class Task:
    """asyncio reads and writes these fields. `data` is what the task waits for, or its result.
    `state` is True or a queue of waiting tasks while it runs, and None or False when it is done."""

    def __init__(self, coroutine: object, context: object = None) -> None:
        self.coro = coroutine
        self.ph_key = 0
        self.data: "Any" = None
        self.state: "Any" = True

    def done(self) -> bool:
        return not self.state

    def __iter__(self) -> "Task":
        if self.state is True:
            self.state = TaskQueue()
        self.state = self.state or False
        return self

    def __next__(self) -> None:
        if self.done():
            raise self.data
        waiter = usys.modules["asyncio.core"].cur_task
        self.state.push(waiter)
        waiter.data = self

    def cancel(self) -> bool:
        core = usys.modules["asyncio.core"]
        if self.done():
            return False
        if self is core.cur_task:
            raise RuntimeError("can't cancel self")
        if isinstance(self.data, Task):
            return self.data.cancel()
        (self.data if hasattr(self.data, "remove") else core._task_queue).remove(self)
        core._task_queue.push(self)
        self.data = core.CancelledError
        return True
