"""What the reader and the writer of Android's VectorDrawable share."""

from maskport.ir.paints import Spread

ANDROID = "http://schemas.android.com/apk/res/android"
AAPT = "http://schemas.android.com/aapt"
TOOLS = "http://schemas.android.com/tools"

TILE_MODES: dict[str, Spread] = {"clamp": "pad", "repeat": "repeat", "mirror": "reflect"}

TEXT_COLOR_ATTRIBUTE = "colorControlNormal"
"""The theme's colour for icons, which stands for `currentColor`."""
