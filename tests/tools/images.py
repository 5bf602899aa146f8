"""Writes and reads images with Pillow, whose TIFF and JPEG code is not callout's.

images.py flag group4|reversed|jpeg WIDTH HEIGHT    an image whose top left quarter is dark
images.py read                                      standard input as a line of facts, then a PNG
images.py codings FOLDER                            an image in each coding, and its pixels as NAME.rgb
images.py samples FOLDER                            the images of samples/scanned
"""

import io
import random
import struct
import sys
import zlib
from pathlib import Path

from PIL import Image, ImageDraw, ImageOps

FILL_ORDER = 266
PHOTOMETRIC = 262
ORIENTATION = 274
ROWS_PER_STRIP = 278
T4_OPTIONS = 292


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


def tiled(image, order):
    """A deflated TIFF in tiles of 16 by 16, with a plane for each band. Pillow writes no tiles."""
    corners = [(x, y) for y in range(0, image.height, 16) for x in range(0, image.width, 16)]
    bands = image.split()
    tiles = [band.crop((x, y, x + 16, y + 16)) for band in bands for x, y in corners]
    tiles = [zlib.compress(tile.tobytes()) for tile in tiles]
    lengths = [len(tile) for tile in tiles]
    starts = [8 + sum(lengths[:n]) for n in range(len(tiles))]
    lists = 8 + sum(lengths)
    tags = {256: image.width, 257: image.height, 258: 1 if image.mode == "1" else 8, 259: 8}
    tags |= {262: 2 if len(bands) == 3 else 1, 277: len(bands), 284: 2, 322: 16, 323: 16}
    entries = [struct.pack(order + "HHIHH", tag, 3, 1, value, 0) for tag, value in tags.items()]
    for tag, place in ((324, lists), (325, lists + 4 * len(tiles))):
        entries.append(struct.pack(order + "HHII", tag, 4, len(tiles), place))
    head = (b"II" if order == "<" else b"MM") + struct.pack(
        order + "HI", 42, lists + 8 * len(tiles)
    )
    tail = struct.pack(f"{order}{2 * len(tiles)}IH", *starts, *lengths, len(entries))
    return b"".join([head, *tiles, tail, *entries, bytes(4)])


def codings(folder):
    chance = random.Random(1)
    # Noise and discs have every mode of the fax codings, and the long runs need two make-up codes.
    plan = Image.new("1", (2701, 40), 1)
    plan.paste(Image.frombytes("1", (96, 40), chance.randbytes(480)))
    draw = ImageDraw.Draw(plan)
    draw.ellipse((100, 2, 160, 30), fill=0)
    draw.rectangle((0, 33, 2700, 35), fill=0)
    ramp = Image.linear_gradient("L")
    bands = [ramp, ramp.rotate(90), Image.radial_gradient("L")]
    photo = Image.merge("RGB", bands).resize((75, 53))
    small = plan.crop((60, 0, 135, 37))

    def tiff(name, image, compression, tags=None, **options):
        tags = {ROWS_PER_STRIP: 16} | (tags or {})
        image.save(folder / f"{name}.tif", compression=compression, tiffinfo=tags, **options)

    tiff("ink-runs", plan, "tiff_ccitt")
    tiff("ink-group3", plan, "group3")
    tiff("ink-group3-2d", plan, "group3", {T4_OPTIONS: 1})
    tiff("ink-group3-fax", plan, "group3", {T4_OPTIONS: 5, FILL_ORDER: 2, PHOTOMETRIC: 0})
    tiff("ink-group4", plan, "group4")
    tiff("ink-packbits", small, "packbits")
    for orientation in range(2, 9):
        tiff(f"ink-turned-{orientation}", small, "group4", {ORIENTATION: orientation})
    tiff("grey", photo.convert("L"), "tiff_lzw", {ORIENTATION: 6})
    tiff("grey-alpha", photo.convert("LA"), "raw", big_tiff=True)
    tiff("grey-jpeg", photo.convert("L"), "jpeg")
    tiff("palette", photo.quantize(200), "tiff_lzw")
    tiff("rgb", photo, "tiff_adobe_deflate")
    tiff("rgb-jpeg", photo, "jpeg")
    tiff("cmyk", photo.convert("CMYK"), "packbits")
    tiff("ycbcr-jpeg", photo.convert("YCbCr"), "jpeg")
    (folder / "ink-tiles.tif").write_bytes(tiled(small, "<"))
    (folder / "rgb-tiles.tif").write_bytes(tiled(photo, ">"))
    turned = Image.Exif()
    turned[ORIENTATION] = 8
    photo.save(folder / "baseline.jpg", quality=90)
    photo.save(folder / "restarts.jpg", restart_marker_rows=1, optimize=True)
    photo.save(folder / "progressive.jpg", progressive=True)
    photo.save(folder / "turned.jpg", exif=turned)
    photo.convert("L").save(folder / "grey.jpg")
    photo.convert("CMYK").save(folder / "cmyk.jpg")
    for path in list(folder.iterdir()):
        image = ImageOps.exif_transpose(Image.open(path)).convert("RGB")
        Path(f"{path}.rgb").write_bytes(image.tobytes())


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
    case ["codings", folder]:
        codings(Path(folder))
    case ["samples", folder]:
        samples(Path(folder))
    case _:
        sys.exit(__doc__)
