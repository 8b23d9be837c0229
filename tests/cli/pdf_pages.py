"""Reads PDF files back with poppler."""
import subprocess


def pages_of(path):
    """Each page's text, with every run of blanks as one space."""
    done = subprocess.run(["pdftotext", "-raw", path, "-"], capture_output=True, text=True,
                          check=True)
    assert done.stderr == ""
    return [" ".join(page.split()) for page in done.stdout.split("\f")[:-1]]


def assert_numbered_and_marked(pages, simulated=True):
    for number, page in enumerate(pages, 1):
        assert f"Page {number} of {len(pages)}" in page
        assert ("SIMULATED DATA" in page) == simulated
