"""PyInstaller sees neither the imports that wait for first use, nor those of compiled modules."""

from pathlib import Path

from PyInstaller.utils.hooks import collect_data_files

import randlab
from randlab import _native

package = Path(randlab.__file__).parent
binaries = [(path, "randlab/_native") for path in _native._MODULES.values()]
# The stubs hold the docstrings of the compiled methods.
datas = collect_data_files("randlab", includes=["**/*.pyi"])
datas += collect_data_files("scipy.stats", includes=["_sobol_direction_numbers.npz"])
hiddenimports = [
    ".".join(path.relative_to(package.parent).with_suffix("").parts).removesuffix(".__init__")
    for path in package.rglob("*.py")
    if not {"_pyinstaller", "bench"} & set(path.relative_to(package).parts)
]
