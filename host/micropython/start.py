"""Runs a script as a board does. preload.so puts this file before it on the command line."""
import uio
import uos
import usys

HOME = usys.argv.pop(0).rsplit("/", 1)[0]
NOT_EMULATED = ("bluetooth", "ubluetooth", "espnow", "aioespnow", "webrepl", "umqtt", "pyb",
                "microbit", "mimxrt", "samd", "stm")
usys.path.insert(0, HOME)

from vpanel_board import clock, flash, link, machine, system, tasks, time  # noqa: E402


def run_file(name: str, names: dict[str, object]) -> None:
    with open(name) as file:
        text = file.read()
    system.choose_port(text)
    names["__file__"] = name
    exec(compile(text, name, "exec"), names)


def run(words: list[str]) -> None:
    names: dict[str, object] = {"__name__": "__main__"}
    is_file = words[0] not in ("-c", "-m")
    folder, _, script = words[0].rpartition("/")
    if is_file and folder:
        uos.chdir(folder)
    flash.mount(HOME)
    for name in "gc", "machine", "os", "rp2":  # the start-up code of the ports leaves these
        names[name] = __import__(name)
    if script == "main.py" and flash.exists("boot.py"):
        run_file("boot.py", names)
    if is_file:
        run_file(script, names)
    elif words[0] == "-c":
        exec(words[1], names)
    else:
        run_file(flash.module_file(words[1]), names)


def print_without_own_frames(error: BaseException) -> None:
    text = uio.StringIO()
    usys.print_exception(error, text)
    for line in text.getvalue().splitlines():
        if not line.startswith('  File "' + HOME):
            print(line, file=usys.stderr)


for module_name, module in (("machine", machine), ("time", time), ("select", tasks.Select()),
                            ("os", system.Os()), ("sys", system.Sys()),
                            ("micropython", system.MicroPython())):
    usys.modules[module_name] = usys.modules["u" + module_name] = module
usys.modules["_thread"] = tasks.Threads()
usys.modules["_asyncio"] = tasks
status = 0
try:
    run(usys.argv)
    while clock.has_work():  # at its prompt, a board goes on with timers and interrupts
        clock.sleep(clock.SECOND)
except SystemExit as request:
    reason = request.args[0] if request.args else None
    if reason is not None and not isinstance(reason, int):
        print(reason, file=usys.stderr)
    status = reason if isinstance(reason, int) else int(reason is not None)
except KeyboardInterrupt:  # Ctrl-C ends the run
    pass
except BaseException as error:
    missing = str(error).partition("no module named ")[2].strip("'")
    if isinstance(error, ImportError) and missing in NOT_EMULATED:
        link.give_up("vpanel does not emulate the module " + missing)
    print_without_own_frames(error)
    status = 1
clock.finish(status)
