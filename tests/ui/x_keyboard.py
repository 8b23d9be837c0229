"""A keyboard on an X server, through the XTEST extension.

The server stamps each key with the time at which it arrives, and the app tells a scanner from a
typist by those times. So a scan goes out in one write, whose pace no busy processor can spoil.
"""
from ctypes import CDLL, c_char_p, c_int, c_ubyte, c_uint, c_ulong, c_void_p

NAMES = {"\n": "Return", "\t": "Tab", "ctrl": "Control_L", "alt": "Alt_L"}


def bind(library, name, result, *arguments):
    function = getattr(CDLL(library), name)
    function.restype, function.argtypes = result, arguments
    return function


class Keyboard:
    def __init__(self, display):
        x11 = "libX11.so.6"
        self.name = display
        self.display = bind(x11, "XOpenDisplay", c_void_p, c_char_p)(display.encode())
        assert self.display, f"cannot open {display}"
        self.symbol_of_name = bind(x11, "XStringToKeysym", c_ulong, c_char_p)
        self.code_of_symbol = bind(x11, "XKeysymToKeycode", c_ubyte, c_void_p, c_ulong)
        self.symbol_of_code = bind(x11, "XkbKeycodeToKeysym", c_ulong, c_void_p, c_ubyte, c_int,
                                   c_int)
        self.sync = bind(x11, "XSync", c_int, c_void_p, c_int)
        self.disconnect = bind(x11, "XCloseDisplay", c_int, c_void_p)
        self.fake = bind("libXtst.so.6", "XTestFakeKeyEvent", c_int, c_void_p, c_uint, c_int,
                         c_ulong)

    def close(self):
        self.disconnect(self.display)

    def codes(self, key):
        """The keys to hold for an ASCII character, or for a name such as "F2" or "ctrl+q"."""
        if len(key) > 1 and "+" in key:
            return [code for part in key.split("+") for code in self.codes(part)]
        key = NAMES.get(key, key)
        symbol = ord(key) if len(key) == 1 else self.symbol_of_name(key.encode())
        code = self.code_of_symbol(self.display, symbol)
        assert code, f"no key for {key!r}"
        plain = self.symbol_of_code(self.display, code, 0, 0) == symbol
        return [code] if plain else [*self.codes("Shift_L"), code]

    def send(self, events):
        """Returns once the server has stamped them all."""
        for code, down in events:
            self.fake(self.display, code, down, 0)
        self.sync(self.display, False)

    def hold(self, key, down):
        self.send([(code, down) for code in self.codes(key)])

    def strike(self, keys):
        events = []
        for codes in map(self.codes, keys):
            events += [(code, True) for code in codes] + [(code, False) for code in codes[::-1]]
        self.send(events)
