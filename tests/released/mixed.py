"""mixed.py OLD NEW: runs each release's host with the other's client and debug commands.

Each folder has that release installed in prefix/, and host.cc and client.cc built in users/. To
hold a new feature to the releases, add a scene to host.cc under an `#if`, and a row to SCENES that
says since when hosts have it, and what each release's client must see of it.
"""

import itertools
import json
import os
import signal
import subprocess
import sys
import tempfile
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple

from since import version_of


class Scene(NamedTuple):
    name: str
    client: list  # All that the client prints,
    host: list = []  # and all that the host does.
    since: int = 1  # The minor version of the first host that has it.
    with_extras: list | None = None  # In place of `client`, between releases that have extras.


class Pair(NamedTuple):
    host: Path
    client: Path

    def has_extras(self):
        return min(map(minor_version, self)) >= 2


def minor_version(release):
    return int(version_of(release).split(".")[1])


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
        "hover_enter 200,200", "hover_exit 200,200"), since=2),
    Scene("finger-scroll", steps(
        "mouse", "hover_enter 50,50", "scroll 50,50 by -24", "scroll 50,50 by 0",
        "hover_exit 50,50"), since=2),
    Scene("pen-and-palm", steps(
        "stylus", "down 10,10", "up 10,10", "hover_enter 10,10", "hover_exit 10,10") + steps(
        "touchscreen", "down 10,20", "pointer_down 10,20 100,100",
        "pointer_up 10,20 100,100 canceled", "up 10,20"), since=2),
    Scene("ties", ["key 304 down", "blur", "gamepad move 0,0", "key 304 up canceled",
                   "gamepad move 0,0 canceled", "focus"], since=2),
    Scene("further-windows", ["key 30 down", "key 30 up canceled", "blur"] + steps(
        "touchscreen", "down 100,100", "move 100,100", "up 100,100") + ["focus"], since=2,
        with_extras=["+ size 20 at scale 1", "+ size 400 at scale 2", "key 30 down",
                     "key 30 up canceled", "blur", "focus", *typed(48), "key 30 up"] + steps(
            "touchscreen", "down 10,10", "move 10,10", "down 100,100", "up 10,10", "move 100,100",
            "up 100,100") + ["blur", "focus"]),
]
# It plays while a debug client monitors.
EXTRAS = Scene("extras", typed(46), since=2, with_extras=[
    "+ pad comes", "+ keymap 100000", "+ locked 2", "+ pinch begin", "key 46 down", "+ text é",
    "+ pinch update", "+ pinch end", "+ pad goes", "key 46 up"])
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


def play(scene, pair, host, client):
    if minor_version(pair.host) < scene.since:
        return
    print(scene.name, file=host.stdin, flush=True)
    expect(client, pair.has_extras() and scene.with_extras or scene.client)
    expect(host, scene.host)


def debug(pair, host, client, lane):
    release = pair.client
    state = json.loads(command(release, "windows", "--json"))
    further = [("menu", False), ("panel", False)] if minor_version(pair.host) >= 2 else []
    windows = [(it["title"], it["focused"]) for it in state["windows"]]
    assert windows == further + [("guest", True)], state
    assert len({it["id"] for it in state["windows"]}) == len(windows), state
    assert (state["channels"][0]["lane"], state["channels"][0]["dropped"]) == (lane, 0), state
    assert "no-" not in command(release, "windows").splitlines()[-1]

    with running(release / "prefix/bin/inputwire", "monitor", "--json",
                 stderr=subprocess.PIPE) as monitor:
        assert monitor.stderr.readline().startswith("Monitoring")
        play(EXTRAS, pair, host, client)
        command(release, "inject", "key", "a")  # It returns once the client has finished it.
        expect(client, typed(30, " injected"))
        records = (json.loads(line) for line in monitor.stdout)
        key = next(it for it in records if it["type"] == "key" and it["injected"])
        assert (key["code"], key["injected"]) == (30, True), key
        assert any(it["type"] == "finished" and it["event"] == key["event"] for it in records)


def session(pair, lane, manner):
    socket = os.environ["INPUTWIRE_SOCKET"]
    key_file = Path(os.environ["XDG_CONFIG_HOME"], "inputwire/approved-keys")
    with running(pair.host / "users/host", socket, key_file) as host:
        expect(host, ["listening"])
        with running(pair.client / "users/client", socket, lane, manner) as client:
            # Their order depends on how soon the host hears what the client asks for.
            first = ["+ size 400 at scale 1\n"] * pair.has_extras() + ["focus\n"]
            assert sorted(client.stdout.readline() for _ in first) == first
            for scene in SCENES:
                play(scene, pair, host, client)
            debug(pair, host, client, lane)
            play(LAST_SCENE, pair, host, client)
            assert (client.stdout.read(), client.wait()) == ("", 0)
        assert (host.communicate()[0], host.returncode) == ("", 0)


def give_up(*_):
    raise TimeoutError("a line that was expected never came")


def main(old, new):
    signal.signal(signal.SIGALRM, give_up)
    signal.alarm(120)
    with tempfile.TemporaryDirectory() as folder:
        os.environ.update(XDG_CONFIG_HOME=folder, INPUTWIRE_SOCKET=f"{folder}/host")
        # Every session below gets in by these two files, which the release writes.
        command(old, "keys", "add", "--rights", "inspect,monitor,inject", "--label", "試験 rig")
        assert "試験 rig" in command(new, "keys", "list")
        for verb in ("list", "show"):
            assert command(new, "keys", verb) == command(old, "keys", verb)
        print(f"ok: {version_of(old)}'s key file and identity open")
        for pair in (Pair(old, new), Pair(new, old)):
            for lane, manner in itertools.product(("socket", "ring"), ("idle", "drawing")):
                session(pair, lane, manner)
            print(f"ok: {version_of(pair.host)}'s host serves {version_of(pair.client)}'s client, "
                  "on both lanes, whether it draws or not")


main(Path(sys.argv[1]), Path(sys.argv[2]))
