"""mixed.py OLD NEW: runs each release's host with the other's client and debug commands.

Each folder has that release installed in prefix/, and host.cc and client.cc built in users/. To
hold a new feature to 0.1, add a scene to host.cc under `#if TODAY`, and a row to SCENES with
`new_host=True` that says what a 0.1 client must see of it.
"""

import json
import os
import signal
import subprocess
import sys
import tempfile
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple


class Scene(NamedTuple):
    name: str
    client: list  # All that the client prints,
    host: list = []  # and all that the host does.
    new_host: bool = False  # Whether 0.1's host lacks it.


def typed(code, marks=""):
    return [f"key {code} down{marks}", f"key {code} up{marks}"]


def steps(source, *lines):
    return [f"{source} {line}" for line in lines]


SCENES = [
    Scene("keys", typed(30) + typed(22), ["unhandled 22"]),
    Scene("touch", steps(
        "touchscreen", "down 10,20", "pointer_down 10,20 100,100", "move 10,20 110,100",
        "pointer_up 10,20 110,100", "up 110,100")),
    Scene("mouse", [f"mouse {action} 50,50" for action in (
        "hover_enter", "hover_exit", "down", "button_press", "button_release", "up",
        "hover_enter")] + ["mouse scroll 50,50 by 120", "mouse hover_exit 50,50"]),
    Scene("burst", typed(48) * 1000),
    Scene("vibrate", typed(47) + ["vibration accepted"], ["motor runs"]),
    Scene("stop-vibrating", typed(31), ["motor stops"]),
    Scene("shared-cursor", steps(
        "mouse", "hover_enter 50,50", "hover_exit 50,50", "down 50,50", "button_press 50,50",
        "move 60,50", "move 200,200", "button_release 200,200 canceled", "cancel 200,200 canceled",
        "hover_enter 200,200", "hover_exit 200,200 canceled",  # The hover passes to the other mouse.
        "hover_enter 200,200", "hover_exit 200,200"), new_host=True),
    Scene("finger-scroll", steps(
        "mouse", "hover_enter 50,50", "scroll 50,50 by -24", "scroll 50,50 by 0",
        "hover_exit 50,50"), new_host=True),
    Scene("pen-and-palm", steps(
        "stylus", "down 10,10", "up 10,10", "hover_enter 10,10", "hover_exit 10,10") + steps(
        "touchscreen", "down 10,20", "pointer_down 10,20 100,100",
        "pointer_up 10,20 100,100 canceled", "up 10,20"), new_host=True),
    Scene("ties", ["key 304 down", "blur", "gamepad move 0,0", "key 304 up canceled",
                   "gamepad move 0,0 canceled", "focus"], new_host=True),
    Scene("further-windows", ["key 30 down", "key 30 up canceled", "blur"] + steps(
        "touchscreen", "down 100,100", "move 100,100", "up 100,100") + ["focus"], new_host=True),
]
# It plays while a debug client monitors.
EXTRAS = Scene("extras", typed(46), new_host=True)
LAST_SCENE = Scene("remove", [
    "key 30 down", "key 30 up canceled", "blur",
    "end: the host closed the channel: the show is over"])


@contextmanager
def running(*command, **options):
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True,
                          **options) as process:
        try:
            yield process
        finally:
            process.kill()


def expect(process, lines):
    for line in lines:
        got = process.stdout.readline().rstrip("\n")
        assert got == line, f"{process.args[0]} printed {got!r}, and not {line!r}"


def command(release, *words):
    return subprocess.check_output([release / "prefix/bin/inputwire", *words], text=True)


def play(scene, host, client):
    print(scene.name, file=host.stdin, flush=True)
    expect(client, scene.client)
    expect(host, scene.host)


def debug(release, host, client, lane, host_is_new):
    state = json.loads(command(release, "windows", "--json"))
    further = [("menu", False), ("panel", False)] if host_is_new else []
    windows = [(it["title"], it["focused"]) for it in state["windows"]]
    assert windows == further + [("guest", True)], state
    assert len({it["id"] for it in state["windows"]}) == len(windows), state
    assert (state["channels"][0]["lane"], state["channels"][0]["dropped"]) == (lane, 0), state
    assert "no-" not in command(release, "windows").splitlines()[-1]

    with running(release / "prefix/bin/inputwire", "monitor", "--json",
                 stderr=subprocess.PIPE) as monitor:
        assert monitor.stderr.readline().startswith("Monitoring")
        if host_is_new:
            play(EXTRAS, host, client)
        command(release, "inject", "key", "a")  # It returns once the client has finished it.
        expect(client, typed(30, " injected"))
        records = (json.loads(line) for line in monitor.stdout)
        key = next(it for it in records if it["type"] == "key" and it["injected"])
        assert (key["code"], key["injected"]) == (30, True), key
        assert any(it["type"] == "finished" and it["event"] == key["event"] for it in records)


def session(host_release, client_release, lane, host_is_new):
    socket = os.environ["INPUTWIRE_SOCKET"]
    key_file = Path(os.environ["XDG_CONFIG_HOME"], "inputwire/approved-keys")
    with running(host_release / "users/host", socket, key_file) as host:
        expect(host, ["listening"])
        with running(client_release / "users/client", socket, lane) as client:
            expect(client, ["focus"])
            for scene in SCENES:
                if host_is_new or not scene.new_host:
                    play(scene, host, client)
            debug(client_release, host, client, lane, host_is_new)
            play(LAST_SCENE, host, client)
            assert (client.stdout.read(), client.wait()) == ("", 0)
        assert (host.communicate()[0], host.returncode) == ("", 0)


def give_up(*_):
    raise TimeoutError("a line that was expected never came")


def main(old, new):
    signal.signal(signal.SIGALRM, give_up)
    signal.alarm(120)
    with tempfile.TemporaryDirectory() as folder:
        os.environ.update(XDG_CONFIG_HOME=folder, INPUTWIRE_SOCKET=f"{folder}/host")
        # Every session below gets in by these two files, which 0.1 writes.
        command(old, "keys", "add", "--rights", "inspect,monitor,inject", "--label", "試験 rig")
        assert "試験 rig" in command(new, "keys", "list")
        for verb in ("list", "show"):
            assert command(new, "keys", verb) == command(old, "keys", verb)
        print("ok: 0.1's key file and identity open")
        for lane in ("socket", "ring"):
            session(old, new, lane, host_is_new=False)
            print(f"ok: 0.1's host serves today's client, on the {lane} lane")
            session(new, old, lane, host_is_new=True)
            print(f"ok: today's host serves 0.1's client, on the {lane} lane")


main(Path(sys.argv[1]), Path(sys.argv[2]))
