"""Labels on their way to a real IPP printer, and to a dead one."""
import socket
from contextlib import closing

import pytest
from label_printer import Printer, scan_pdf, scan_zpl
from pdf_pages import pages_of

MODULE = "HG-7240HW04216P01"


@pytest.fixture
def printer(oledqc):
    with closing(Printer(oledqc.folder)) as printer:
        yield printer


def set_up(oledqc, address, *lines):
    (oledqc.folder / "s.ini").write_text("\n".join(["[printer]", f"address = {address}", *lines]))
    oledqc.env["OLEDQC_STATION"] = "s.ini"
    oledqc.run("lot", "open", "L1", "--module", MODULE, "--size", 2, "--order", "PO-7")


def fail(oledqc, serial):
    return oledqc.run("cosmetic", "--lot", "L1", "--serial", serial, "--finding=crack", status=1)


def queue(oledqc, *command, status):
    return [(job["name"], job["state"])
            for job in oledqc.json("print", *command, status=status)["unprinted"]]


def test_tags_and_box_labels_print_by_themselves(oledqc, printer):
    printer.switch_on()
    set_up(oledqc, printer.address, "print_lots = yes", "print_tags = yes")
    oledqc.run("test", "--lot", "L1", "--serial", "GOOD")
    oledqc.run("test", "--lot", "L1", "--serial", "序号-9", "--fault", "missing_row=5", status=1)
    oledqc.run("lot", "close", "L1", status=1)
    assert queue(oledqc, "retry", status=0) == []
    tag, box = printer.jobs()
    assert "FAILED" in pages_of(tag)[0] and "Missing line, row 5" in pages_of(tag)[0]
    assert all(words in pages_of(box)[0] for words in ["REJECTED", "SIMULATED", "PO-7"])
    assert [scan_pdf(job, oledqc.folder / "scan") for job in (tag, box)] == ["序号-9", "L1"]
    oledqc.run("print", "unit", "GOOD", status=2)


def test_zpl_is_small_and_arrives_as_it_is_written(oledqc, printer):
    printer.switch_on()
    set_up(oledqc, printer.address, "format = zpl", "dpi = 300")
    oledqc.run("print", "lot", "L1", "--copies", 2)
    oledqc.run("report", "L1", "--out", "l.zpl")
    zpl = (oledqc.folder / "l.zpl").read_text("ascii")
    assert [job.read_text() for job in printer.jobs()] == [zpl, zpl]
    assert len(zpl) < 1000 and "^PW1200" in zpl and "^FDHOLD" in zpl and "^GF" not in zpl
    assert scan_zpl(zpl, None) == "L1"


def test_a_label_waits_for_a_printer_that_is_off(oledqc, printer):
    set_up(oledqc, printer.address, "print_tags = yes")
    assert "labels not printed yet: 1" in fail(oledqc, "A1").stderr
    for _ in range(2):
        assert queue(oledqc, "lot", "L1", status=3) == [("A1", "waiting"), ("L1", "waiting")]
    assert "cannot be reached" in oledqc.run("print", status=3).stdout
    printer.switch_on()
    assert queue(oledqc, "retry", status=0) == []
    assert [scan_pdf(job, oledqc.folder / "scan") for job in printer.jobs()] == ["A1", "L1"]


@pytest.mark.parametrize("trouble", [{"formats": "image/jpeg"}, {"command": "/bin/false"}],
                         ids=["refused", "aborted"])
def test_a_label_that_does_not_come_out_stays_on_the_list(oledqc, printer, trouble):
    printer.switch_on(**trouble)
    set_up(oledqc, printer.address)
    assert queue(oledqc, "lot", "L1", status=3) == [("L1", "failed")]
    printer.switch_off()
    printer.switch_on()
    assert queue(oledqc, "status", status=3) == [("L1", "failed")]
    assert queue(oledqc, "retry", status=0) == []


def test_a_silent_printer_does_not_stop_the_work(oledqc):
    with socket.create_server(("127.0.0.1", 0)) as silent:
        set_up(oledqc, f"ipp://127.0.0.1:{silent.getsockname()[1]}/ipp/print", "print_tags = yes")
        assert "labels not printed yet" in fail(oledqc, "A1").stderr
    assert queue(oledqc, "status", status=3) == [("A1", "waiting")]
    assert queue(oledqc, "cancel", "all", status=0) == []


def test_a_tag_can_be_saved_and_printing_needs_an_address(oledqc):
    set_up(oledqc, "")
    fail(oledqc, "A1")
    assert "[printer]" in oledqc.run("print", "lot", "L1", status=2).stderr
    oledqc.run("print", "unit", "A1", "--out", "tag.pdf", "--language", "zh")
    assert "外观不合格" in pages_of(oledqc.folder / "tag.pdf")[0]
    (oledqc.folder / "s.ini").write_text("[printer]\naddress = lpd://localhost/q\n")
    assert "s.ini:2" in oledqc.run("print", status=2).stderr
