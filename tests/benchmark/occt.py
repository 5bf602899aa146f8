"""Times Open CASCADE as the benchmark's peer.

Each line of standard input is a job, in fields that tabs divide, and is answered with its time in
milliseconds. So Python's start and the imports are in no time.

    mesh    FILE TOLERANCE     reads the file and meshes it on every core
    hide    FILE X Y Z         removes hidden lines exactly, seen from there; reading is not timed
"""

import os
import sys
import time

from OCP.BRepMesh import BRepMesh_IncrementalMesh
from OCP.gp import gp_Ax2, gp_Dir, gp_Pnt
from OCP.HLRAlgo import HLRAlgo_Projector
from OCP.HLRBRep import HLRBRep_Algo, HLRBRep_HLRToShape
from OCP.STEPControl import STEPControl_Reader
from OCP.TopoDS import TopoDS_Shape

# Twice the angle between neighbouring chords.
ANGULAR_DEFLECTION = 0.5


def read(file: str) -> TopoDS_Shape:
    reader = STEPControl_Reader()
    reader.ReadFile(file)
    reader.TransferRoots()
    return reader.OneShape()


def mesh(file: str, tolerance: float) -> float:
    start = time.perf_counter()
    shape = read(file)
    BRepMesh_IncrementalMesh(shape, tolerance, False, ANGULAR_DEFLECTION, True)
    return time.perf_counter() - start


def hide(file: str, x: float, y: float, z: float) -> float:
    shape = read(file)
    start = time.perf_counter()
    algorithm = HLRBRep_Algo()
    algorithm.Add(shape)
    algorithm.Projector(HLRAlgo_Projector(gp_Ax2(gp_Pnt(), gp_Dir(x, y, z))))
    algorithm.Update()
    algorithm.Hide()
    lines = HLRBRep_HLRToShape(algorithm)
    for kind in lines.VCompound, lines.OutLineVCompound, lines.HCompound, lines.OutLineHCompound:
        kind()
    return time.perf_counter() - start


def main() -> None:
    # Open CASCADE prints its own messages on standard output.
    answers = os.fdopen(os.dup(1), "w")
    os.dup2(os.open(os.devnull, os.O_WRONLY), 1)
    for line in sys.stdin:
        job, file, *fields = line.rstrip("\n").split("\t")
        numbers = [float(field) for field in fields]
        seconds = mesh(file, *numbers) if job == "mesh" else hide(file, *numbers)
        print(seconds * 1000, file=answers, flush=True)


if __name__ == "__main__":
    main()
