"""The Chinese catalogue covers the whole tree. po/update lists what is missing."""
import shutil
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


def test_an_installed_program_finds_its_catalogue_without_a_generated_locale(oledqc):
    prefix = oledqc.folder / "prefix"
    shutil.copytree(oledqc.build / "po", prefix / "share" / "locale")
    (prefix / "bin").mkdir()
    program = shutil.copy(oledqc.build / "ui" / "oledqc-ui", prefix / "bin")
    done = subprocess.run([program], text=True, capture_output=True,
                          env={**oledqc.env, "LANG": "zh_CN.UTF-8", "GDK_BACKEND": "x11",
                               "DISPLAY": "", "LSAN_OPTIONS": "detect_leaks=0"})
    assert (done.returncode, "没有图形显示" in done.stderr) == (2, True), done.stderr
