"""python3 -m art FOLDER: writes each part's data there, and packs the picture.spu that it finds there."""
import sys
from pathlib import Path

from .bundle import Bundle
from .lake import lake
from .sunset import sunset
from .title import notice, title
from .tune import tune


def main(folder: Path) -> None:
    picture = Bundle("picture")
    picture.add("spu_file", (folder / "picture.spu").read_bytes())
    for bundle in (tune(), title(), notice(), sunset(), picture, lake()):
        bundle.write(folder)


main(Path(sys.argv[1]))
