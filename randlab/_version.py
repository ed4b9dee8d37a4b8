# meson.build states it too, and the import checks that the two agree.
__version__ = "0.3.0"
