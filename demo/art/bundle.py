"""The data of one part of the demo: a packed file, and the symbols that find things in it."""
from collections.abc import Iterable
from pathlib import Path

from .pack import pack


def words(values: Iterable[int]) -> bytes:
    return b"".join((value & 0xFFFF).to_bytes(2, "big") for value in values)


class Bundle:
    def __init__(self, name: str, home: str = "ARENA") -> None:
        """home is the symbol of the address at which it will be unpacked."""
        self.name, self.home = name, home
        self.data = bytearray()
        self.symbols: dict[str, int | str] = {}

    def define(self, **constants: int) -> None:
        self.symbols.update(constants)

    def add(self, label: str, data: bytes) -> None:
        self.symbols[label] = f"{self.home}+{len(self.data)}"
        self.data += data + bytes(len(data) & 1)
        self.symbols[f"{label}_end"] = f"{self.home}+{len(self.data)}"

    def write(self, folder: Path) -> None:
        self.add(f"{self.name}_spare", b"")
        (folder / f"{self.name}.packed").write_bytes(pack(bytes(self.data)))
        lines = [f"\t.equ\t{name}, {value}\n" for name, value in self.symbols.items()]
        (folder / f"{self.name}_data.inc").write_text("".join(lines))
