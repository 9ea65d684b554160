"""The targets that are no tools: the web in general, the profiles, and two formats."""

from maskport.base.target import Target, names

WEB = Target(
    "the web",
    names(
        "even-odd-clips multi-shape-clips non-path-clips",
        "alpha-masks luminance-masks masks-in-defs",
    ),
    is_page=True,
)
PORTABLE = Target("the portable profile", WEB.lacks, declines=names("cutting"))
# A page can still change the colours of its output, so they are not mixed into others.
FLAT = Target("the flat profile", names("clips masks"), declines=names("mixing"))
# OpenVG draws a group's opacity through an offscreen layer, for which a surface needs alpha.
FLAT_OPENVG = FLAT._replace(lacks=FLAT.lacks | {"group-opacity"})
# It has clips, but not every version antialiases them. An app parses every band at each start.
ANDROID = Target(
    "Android",
    names(
        "images filters patterns clips masks group-opacity blend-modes",
        "dashes focal-points focal-radius",
    ),
    declines=names("bands fading-bands"),
    approximates=True,
    is_svg=False,
)
TONES = names("bands fading-bands mixing tracing")
"""The methods that draw tones as many shapes, each of which a pen or a glyph would outline."""
SVGELEMENTS = Target(
    "svgelements",
    names("filters patterns clips masks blend-modes dashes gradients"),
    declines=TONES,
    approximates=True,
    draws_lines=True,
    is_svg=False,
)
PROFILES_AND_FORMATS = {
    "portable": PORTABLE,
    "flat": FLAT,
    "android": ANDROID,
    "svgelements": SVGELEMENTS,
}


def targets_for(format: str, profile: str) -> list[Target]:
    """Those for which a scene is lowered before it is written, in order."""
    flat = FLAT_OPENVG if format in ("openvg", "c") else FLAT
    of_profile = {"portable": [PORTABLE], "flat": [flat]}.get(profile, [])
    return of_profile + [ANDROID] * (format == "android")
