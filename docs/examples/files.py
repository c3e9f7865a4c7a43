"""Reads a table as a spreadsheet saves it, and another that has no header."""

from pathlib import Path

import numpy as np

from libboris import Field

z = np.linspace(-100, 100, 41)
np.savetxt("axis.dat", np.c_[z, 2500 - z**2 / 4])
rows = (f"{r};{at};{r * at / 40:.2f};{250 - at**2 / 40:.2f}" for r in (0, 5, 10) for at in z)
table = "Solenoid 3\nr [mm];z [mm];Br [mT];Bz [mT]\n" + "\n".join(rows) + "\n"
Path("solenoid.csv").write_text(table.replace(".", ","), "utf-16")

solenoid = Field.read("solenoid.csv")
on_axis = Field.read("axis.dat", columns=["z", "Bz"], length_unit="mm", B_unit="G")

for field in solenoid, on_axis:
    B = field(0, [0.005, 0, 0.02])[1]
    print(f"{B[0]:.4f} {B[2]:.4f}")
