"""Writes and reads images with Pillow, whose TIFF and JPEG code is not callout's.

images.py flag group4|reversed|jpeg WIDTH HEIGHT    an image whose top left quarter is dark
images.py read                                      standard input as a line of facts, then a PNG
images.py samples FOLDER                            the images of samples/scanned
"""

import io
import sys
from pathlib import Path

from PIL import Image, ImageDraw

FILL_ORDER = 266
PHOTOMETRIC = 262


def flag(kind, width, height):
    file = io.BytesIO()
    if kind == "jpeg":
        image = Image.new("RGB", (width, height), (0, 200, 0))
        image.paste((0, 0, 120), (0, 0, width // 2, height // 2))
        image.save(file, "JPEG", quality=95)
    else:
        image = Image.new("1", (width, height), 255)
        image.paste(0, (0, 0, width // 2, height // 2))
        tags = {FILL_ORDER: 2, PHOTOMETRIC: 0} if kind == "reversed" else {}
        image.save(file, "TIFF", compression="group4", tiffinfo=tags)
    return file.getvalue()


def read(data):
    image, file = Image.open(io.BytesIO(data)), io.BytesIO()
    dpi = round(float(image.info.get("dpi", (0, 0))[0]))
    image.convert("RGBA").save(file, "PNG")
    return f"{image.format} {image.mode} {dpi}\n".encode() + file.getvalue()


def samples(folder):
    plan = Image.new("1", (1600, 1200), 1)
    draw = ImageDraw.Draw(plan)
    draw.rectangle((300, 200, 1200, 600), outline=0, width=10)
    draw.line((700, 200, 700, 600), fill=0, width=6)
    draw.arc((600, 500, 800, 700), 90, 180, fill=0, width=3)
    for y in (900, 1150):
        draw.line((0, y, 1600, y), fill=0, width=4)
    for words, place in (("WORKSHOP", (350, 360)), ("STORE", (860, 360)), ("ROAD", (1200, 990))):
        draw.text(place, words, fill=0, font_size=56)
    plan.save(folder / "plan.tif", compression="group4", dpi=(254, 254))

    photo = Image.new("RGB", (400, 300), (150, 200, 240))
    draw = ImageDraw.Draw(photo)
    draw.rectangle((0, 220, 400, 300), fill=(90, 140, 70))
    draw.rectangle((80, 130, 300, 230), fill=(200, 170, 130))
    draw.polygon((60, 130, 190, 60, 320, 130), fill=(150, 60, 50))
    draw.rectangle((100, 170, 135, 230), fill=(70, 50, 40))
    photo.save(folder / "photo.jpg", quality=80)


match sys.argv[1:]:
    case ["flag", kind, width, height]:
        sys.stdout.buffer.write(flag(kind, int(width), int(height)))
    case ["read"]:
        sys.stdout.buffer.write(read(sys.stdin.buffer.read()))
    case ["samples", folder]:
        samples(Path(folder))
    case _:
        sys.exit(__doc__)
