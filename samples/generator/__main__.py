"""Writes the samples. From the root of the repository: python3 samples/generator"""

from pathlib import Path

import alphabet
import bracket
import handed_pair
import housing
import specimen

for sample in (bracket, housing, handed_pair, specimen, alphabet):
    file = sample.build()
    (Path(__file__).resolve().parents[1] / file.name).write_bytes(file.text().encode("ascii"))
