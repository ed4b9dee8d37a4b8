"""PyInstaller finds randlab's hook through this entry point."""

import os


def hook_dirs() -> list[str]:
    return [os.path.dirname(__file__)]
