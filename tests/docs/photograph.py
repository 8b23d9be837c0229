"""Stands in for a reader's camera: photograph.py PATTERNS FOLDER."""
import sys
from pathlib import Path

from PIL import Image, ImageFilter, ImageOps

PITCH, MARGIN, DARK, LIT = 6, 60, 12, 190

patterns, folder = map(Path, sys.argv[1:])
folder.mkdir()
for path in patterns.glob("*.png"):
    pattern = Image.open(path).convert("L")
    picture = pattern.resize((pattern.width * PITCH, pattern.height * PITCH), Image.NEAREST)
    picture = ImageOps.expand(picture, MARGIN).filter(ImageFilter.GaussianBlur(0.7))
    picture.point(lambda level: DARK + level * (LIT - DARK) // 255).save(folder / path.name)
