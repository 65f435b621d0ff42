"""A GTK window of 400 by 300 with a menu bar and a selected text, which prints what happens to it."""

import gi

gi.require_version("Gtk", "3.0")
from gi.repository import Gtk


def say(what):
    return lambda *_: print(what, flush=True)


menu = Gtk.Menu()
item = Gtk.MenuItem(label="Open")
menu.append(item)
title = Gtk.MenuItem(label="File", submenu=menu)
bar = Gtk.MenuBar()
bar.append(title)
entry = Gtk.Entry(text="echo copied from GTK >pasted; exit")
box = Gtk.Box(orientation=Gtk.Orientation.VERTICAL)
box.add(bar)
box.add(entry)
window = Gtk.Window(title="GTK", decorated=False, default_width=400, default_height=300)
window.add(box)

menu.connect("map", say("menu opened"))
menu.connect("unmap", say("menu closed"))
item.connect("activate", say("item chosen"))
entry.connect_after("copy-clipboard", say("copied"))
window.connect("focus-in-event", say("focused"))
window.connect("focus-in-event", lambda *_: window.unmaximize())
window.show_all()
Gtk.main()
