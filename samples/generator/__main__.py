"""Writes the samples. From the root of the repository: python3 samples/generator"""

from pathlib import Path

import alphabet
import bracket
import gearbox_cover
import handed_pair
import housing
import specimen
import split_assembly

files = [sample.build() for sample in (bracket, housing, handed_pair, specimen, alphabet)]
for file in files + gearbox_cover.build() + split_assembly.build():
    path = Path(__file__).resolve().parents[1] / file.name
    path.parent.mkdir(exist_ok=True)
    path.write_bytes(file.text().encode("ascii"))
