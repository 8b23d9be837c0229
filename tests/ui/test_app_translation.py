"""The Chinese catalogue covers the whole tree. po/update lists what is missing."""
import subprocess


def test_every_message_is_translated(oledqc):
    template = oledqc.folder / "oledqc.pot"
    template.write_bytes(subprocess.check_output([oledqc.root / "po" / "update", "--template"]))
    assert 'msgid "STATION ERROR"' in template.read_text()
    catalogue = oledqc.root / "po" / "zh_CN.po"
    for command in (["msgcmp", catalogue, template],
                    ["msgfmt", "--check-format", "--output-file=/dev/null", catalogue]):
        done = subprocess.run(command, text=True, capture_output=True)
        assert done.returncode == 0, done.stderr
