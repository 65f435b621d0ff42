"""A key goes from a host to a client through the shared C library, by ctypes."""

import ctypes
import sys
from ctypes import byref, c_float, c_int, c_int32, c_int64, c_size_t, c_uint32, c_void_p

KEY_A = 30
EVENT_KEY, EVENT_FOCUS = 1, 3
ERROR_INVALID = -1


class Window(ctypes.Structure):
    # It stops early, as a binding for an earlier version would.
    _fields_ = [
        ("size", c_size_t),
        ("channel", c_uint32),
        ("display", c_int32),
        ("owner", c_uint32),
        ("flags", c_uint32),
        ("bounds", c_float * 4),
    ]


lib = ctypes.CDLL(sys.argv[1])
lib.inputwire_error_message.restype = ctypes.c_char_p
host, client, event = c_void_p(), c_void_p(), c_void_p()
channel, fd = c_uint32(), c_int()

assert lib.inputwire_host_create(None, byref(host)) == 0
assert lib.inputwire_host_create_channel(host, b"python", 1, byref(channel), byref(fd)) == 0
assert lib.inputwire_client_create(fd, None, byref(client)) == 0
window = Window(size=ctypes.sizeof(Window), channel=channel, bounds=(0, 0, 100, 100))
assert lib.inputwire_host_set_windows(host, byref(window), c_size_t(1)) == 0
lib.inputwire_host_set_focus(host, channel)
assert lib.inputwire_host_key(host, 1, KEY_A, True, c_int64(0)) == 0
assert lib.inputwire_host_key(host, 1, KEY_A, True, c_int64(0)) == ERROR_INVALID
assert b"down already" in lib.inputwire_error_message()

lib.inputwire_client_dispatch(client, -1)
received = []
while lib.inputwire_client_next(client, byref(event)) == 1:
    received.append((lib.inputwire_event_get_type(event), lib.inputwire_event_get_code(event)))
    lib.inputwire_client_finish(client, event, True)
assert received == [(EVENT_FOCUS, 0), (EVENT_KEY, KEY_A)], received
lib.inputwire_client_destroy(client)
lib.inputwire_host_destroy(host)
