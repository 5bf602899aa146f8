"""Writes the samples. From the root of the repository: python3 samples/generator"""

from pathlib import Path

import bracket

for sample in (bracket,):
    file = sample.build()
    (Path(__file__).resolve().parents[1] / file.name).write_bytes(file.text().encode("ascii"))
