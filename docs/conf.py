"""Sphinx builds the site from the pages here and the docstrings of the installed randlab."""

import randlab

project = "randlab"
release = randlab.__version__

extensions = ["myst_parser", "sphinx.ext.autodoc", "sphinx.ext.napoleon"]
myst_heading_anchors = 3
default_role = "py:obj"

autodoc_default_options = {"members": True}
autodoc_preserve_defaults = True
autodoc_member_order = "bysource"
# The docstrings give the types in words, and spelled-out array types would bury the signatures.
autodoc_typehints = "none"
add_module_names = False
toc_object_entries_show_parents = "hide"
napoleon_google_docstring = False
napoleon_custom_sections = [("Attributes", "params_style")]
napoleon_use_param = False  # True would repeat a shared description for each of its parameters
napoleon_use_rtype = False

html_theme = "furo"
html_static_path = ["_static"]
html_css_files = ["tables.css"]
html_title = f"randlab {release}"
html_show_copyright = False
html_copy_source = False


def _drop_doctest_ends(app, name, source):
    """doctest needs a blank line before a closing fence, which would show as an empty row."""
    source[0] = source[0].replace("\n\n```\n", "\n```\n")


def _skip_tuple_fields(app, what, name, member, skip, options):
    """Their class describes them, and their own docstrings only number them."""
    return True if str(member.__doc__).startswith("Alias for field number") else None


def _drop_package_summary(app, what, name, member, options, lines):
    """The page of engines lists the package's members, and its summary would be out of place."""
    if name == "randlab":
        lines.clear()


def _drop_ufunc_signature(app, what, name, member, options, lines):
    """NumPy starts a ufunc's docstring with its signature, which is no valid markup."""
    if name.startswith("randlab.math.") and lines[0].startswith(f"{member.__name__}("):
        del lines[:2]


def setup(app):
    app.connect("autodoc-process-docstring", _drop_ufunc_signature)
    app.connect("autodoc-process-docstring", _drop_package_summary)
    app.connect("autodoc-skip-member", _skip_tuple_fields)
    app.connect("source-read", _drop_doctest_ends)
