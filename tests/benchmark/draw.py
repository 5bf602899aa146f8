"""draw.py FILE OUT WIDTH HEIGHT TURNS: prints the milliseconds of each opening, drawing and saving."""

import sys
import time

import callout

file, output = sys.argv[1:3]
width, height, turns = map(int, sys.argv[3:])
for _ in range(turns):
    start = time.perf_counter()
    callout.open(file).render(size=(width, height)).save(output)
    print((time.perf_counter() - start) * 1e3)
