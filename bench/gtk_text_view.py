"""A GTK 3 window that is full of text."""

import gi

gi.require_version("Gtk", "3.0")
from gi.repository import Gtk

view = Gtk.TextView(wrap_mode=Gtk.WrapMode.WORD)
view.get_buffer().set_text("Some text to hover over. " * 400)
scroller = Gtk.ScrolledWindow(child=view)
Gtk.Window(child=scroller, decorated=False).show_all()
Gtk.main()
