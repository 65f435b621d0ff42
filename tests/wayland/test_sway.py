"""Real applications in unmodified sway, with the outbox preloaded."""

import re
import signal
import subprocess

from sway import SwayTest
from test_applications import GTK

FLOOD = "shake 100000 20000"


class Stalls(SwayTest):
    def test_without_the_outbox_a_stopped_client_is_disconnected(self):
        self.start_sway(outbox=None)
        probe = self.start_probe(1280, 720)
        probe.process.send_signal(signal.SIGSTOP)
        self.mouse("at 100 100", "shake 200000 60000")
        probe.process.send_signal(signal.SIGCONT)
        self.wait_for(lambda: probe.lines("disconnected"))

    def test_foot_gets_what_was_typed_while_it_was_stopped(self):
        self.start_sway(["--no-pace"])
        foot = self.start_traced("foot", "sh", "-c", 'read -r line; echo "$line" >typed')
        foot.process.send_signal(signal.SIGSTOP)
        self.mouse("at 100 100", FLOOD)
        for word in ("each ", "with ", "a new keymap ") * 15 + ("\n",):
            self.run_client("wtype", word)
        foot.process.send_signal(signal.SIGCONT)
        self.wait_for(lambda: foot.process.poll() is not None)
        self.assertEqual((self.folder / "typed").read_text(), "each with a new keymap " * 14 + "each with a new keymap\n")

    def test_gtk_outlasts_moves_and_selections_and_opens_its_menu_where_it_was_clicked(self):
        self.start_sway()
        gtk = self.start_traced(*GTK)
        # sway centres the window until it has been drawn at the output's size.
        drawn = re.compile(r"geometry\(0, 0, 1280, 720\).*?\.commit\(\).*?wl_callback\S+\.done", re.DOTALL)
        self.wait_for(lambda: drawn.search(gtk.output.read_text()))
        gtk.process.send_signal(signal.SIGSTOP)
        for number in range(100):
            subprocess.run(["wl-copy", str(number)], env=self.environment, check=True, timeout=30,
                           stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
        self.mouse("at 300 300", FLOOD, "at 15 12", "button 1", "button 0")
        gtk.process.send_signal(signal.SIGCONT)
        self.wait_for(lambda: gtk.lines("menu opened"))


class Preload(SwayTest):
    def test_it_paces_and_the_last_move_arrives(self):
        self.start_sway()
        probe = self.start_probe(1280, 720)
        self.mouse("at 100 100", "shake 8000 4000", "at 320 180")
        self.wait_for(lambda: probe.lines("pointer.motion 320 180"))
        self.assertLess(len(probe.lines("pointer.motion")), 2000)

    def test_the_compositors_children_do_not_inherit_it(self):
        self.environment["LD_PRELOAD"] = "libm.so.6"
        self.start_sway()
        file = self.folder / "environment"
        self.wait_for(lambda: file.exists() and "LD_PRELOAD" in file.read_text())
        self.assertIn("LD_PRELOAD=libm.so.6\n", file.read_text())
