"""Somebody else's decoder reads the datasheet's bytes from our traces."""
import re
import subprocess

import pytest

# Typed from the datasheets, not read from the profiles: the set-up, and the pump's stop.
DATASHEETS = {
    "UT-0206-P05": ("AE 00 10 40 B0 81 CF A1 A6 A8 3F C8 D3 00 D5 80 D9 F1 DA 12 DB 30 8D 14",
                    "8D 10"),
    "OED130-12864W003-C16": (
        "AE 02 10 40 B0 81 FF A1 A6 A8 3F AD 8B 33 C8 D3 00 D5 80 D9 1F DA 12 DB 40", "AD 8A"),
}


def decode(oledqc, module, bus, downsample, decoder, annotations):
    oledqc.run("test", "--module", module, "--serial", "A1", "--bus", bus, "--trace", "pins.vcd")
    return subprocess.run(
        ["sigrok-cli", "-I", f"vcd:downsample={downsample}:compress=200", "-i", "pins.vcd",
         "-P", decoder, "-A", annotations],
        cwd=oledqc.folder, capture_output=True, text=True, check=True, timeout=120).stdout


def assert_datasheet_sequence(stream, module):
    """`stream` is (is display data, byte) in order."""
    init, pump_off = DATASHEETS[module]
    text = " ".join(f"{'d' if data else ''}{byte:02X}" for data, byte in stream)
    before, after = text.split(" AF ", 1)
    assert re.match(f"(AE )?{init} ", before)
    assert before.count("d00") >= 1024 and before.count("d00") == before.count("d")
    assert after.count("dFF") >= 1024
    assert re.search(f"AE {pump_off}$", after)


@pytest.mark.parametrize("module", DATASHEETS)
def test_four_wire_spi(oledqc, module):
    # Decoding D/C# as the return line gives its level during each byte.
    lines = decode(oledqc, module, "spi4", 10, "spi:clk=D0:mosi=D1:miso=DC:cs=CS",
                   "spi=miso-data:mosi-data")
    words = [int(word, 16) for word in re.findall(r": (\w\w)$", lines, re.M)]
    assert set(words[0::2]) == {0x00, 0xFF}
    assert_datasheet_sequence(zip(words[0::2], words[1::2]), module)


def test_three_wire_spi(oledqc):
    lines = decode(oledqc, "UT-0206-P05", "spi3", 10, "spi:clk=D0:mosi=D1:cs=CS:wordsize=9",
                   "spi=mosi-data")
    words = [int(word, 16) for word in re.findall(r": (\w+)$", lines, re.M)]
    assert_datasheet_sequence([divmod(word, 256) for word in words if word != 0xE3], "UT-0206-P05")


def after_control_bytes(payload):
    while payload:
        control = payload.pop(0)
        assert control in (0x00, 0x40, 0x80, 0xC0)
        count = 1 if control & 0x80 else len(payload)
        yield from ((control & 0x40, byte) for byte in payload[:count])
        del payload[:count]


def test_i2c(oledqc):
    lines = decode(oledqc, "UT-0206-P05", "i2c", 100, "i2c:scl=D0:sda=D1",
                   "i2c=address-write:address-read:data-write:data-read:nack")
    stream = []
    for transfer in lines.split("Address ")[1:]:
        assert re.match("(write|read): 3C", transfer)
        if transfer.startswith("write"):
            assert "NACK" not in transfer
            payload = [int(byte, 16) for byte in re.findall(r"Data write: (\w\w)", transfer)]
            stream += after_control_bytes(payload)
    assert_datasheet_sequence([pair for pair in stream if pair != (0, 0xE3)], "UT-0206-P05")
