"""The constants of OpenVG 1.1 and VGU."""

from maskport.geometry.stroke_style import Cap, Join
from maskport.ir.masks import FillRule
from maskport.ir.paints import Spread

CONSTANTS: dict[str, int] = {}


def _series(first: int, pattern: str, names: str, step: int = 1) -> dict[int, str]:
    series = {first + k * step: pattern.format(name) for k, name in enumerate(names.split())}
    CONSTANTS.update((name, value) for value, name in series.items())
    return series


def _bits(pattern: str, names: str) -> None:
    CONSTANTS.update((pattern.format(name), 1 << k) for k, name in enumerate(names.split()))


_series(0, "VG_{}", "FALSE TRUE")
_series(0, "VG_{}", "ABSOLUTE RELATIVE")
CONSTANTS.update(VG_NO_ERROR=0, VGU_NO_ERROR=0, VG_INVALID_HANDLE=0, VG_PATH_FORMAT_STANDARD=0)
CONSTANTS.update(VG_MAXSHORT=0x7FFF, VG_MAXINT=0x7FFFFFFF, VG_PATH_CAPABILITY_ALL=0xFFF)
_series(
    0x1000,
    "VG_{}_ERROR",
    "BAD_HANDLE ILLEGAL_ARGUMENT OUT_OF_MEMORY PATH_CAPABILITY UNSUPPORTED_IMAGE_FORMAT "
    "UNSUPPORTED_PATH_FORMAT IMAGE_IN_USE NO_CONTEXT",
)
_series(
    0xF000, "VGU_{}_ERROR", "BAD_HANDLE ILLEGAL_ARGUMENT OUT_OF_MEMORY PATH_CAPABILITY BAD_WARP"
)

PARAMETERS = (
    _series(0x1100, "VG_{}", "MATRIX_MODE FILL_RULE IMAGE_QUALITY RENDERING_QUALITY BLEND_MODE")
    | _series(0x1105, "VG_{}", "IMAGE_MODE SCISSOR_RECTS")
    | _series(0x1110, "VG_STROKE_{}", "LINE_WIDTH CAP_STYLE JOIN_STYLE MITER_LIMIT")
    | _series(0x1114, "VG_STROKE_DASH_{}", "PATTERN PHASE PHASE_RESET")
    | _series(0x1120, "VG_{}", "TILE_FILL_COLOR CLEAR_COLOR GLYPH_ORIGIN")
    | _series(0x1130, "VG_{}", "MASKING SCISSORING")
    | _series(0x1140, "VG_{}_LAYOUT", "PIXEL SCREEN")
    | _series(0x1150, "VG_FILTER_{}", "FORMAT_LINEAR FORMAT_PREMULTIPLIED CHANNEL_MASK")
    | _series(
        0x1160,
        "VG_MAX_{}",
        "SCISSOR_RECTS DASH_COUNT KERNEL_SIZE SEPARABLE_KERNEL_SIZE COLOR_RAMP_STOPS IMAGE_WIDTH "
        "IMAGE_HEIGHT IMAGE_PIXELS IMAGE_BYTES FLOAT GAUSSIAN_STD_DEVIATION",
    )
    | _series(0x1170, "VG_COLOR_{}", "TRANSFORM TRANSFORM_VALUES")
)
OBJECT_PARAMETERS = (
    _series(0x1600, "VG_PATH_{}", "FORMAT DATATYPE SCALE BIAS NUM_SEGMENTS NUM_COORDS")
    | _series(
        0x1A00,
        "VG_PAINT_{}",
        "TYPE COLOR COLOR_RAMP_SPREAD_MODE COLOR_RAMP_STOPS LINEAR_GRADIENT RADIAL_GRADIENT "
        "PATTERN_TILING_MODE COLOR_RAMP_PREMULTIPLIED",
    )
    | _series(0x1E00, "VG_IMAGE_{}", "FORMAT WIDTH HEIGHT")
    | _series(0x2F00, "VG_FONT_{}", "NUM_GLYPHS")
)
RENDERING_QUALITIES = _series(0x1200, "VG_RENDERING_QUALITY_{}", "NONANTIALIASED FASTER BETTER")
PIXEL_LAYOUTS = _series(
    0x1300, "VG_PIXEL_LAYOUT_{}", "UNKNOWN RGB_VERTICAL BGR_VERTICAL RGB_HORIZONTAL BGR_HORIZONTAL"
)
MATRIX_MODES = _series(
    0x1400,
    "VG_MATRIX_{}",
    "PATH_USER_TO_SURFACE IMAGE_USER_TO_SURFACE FILL_PAINT_TO_USER STROKE_PAINT_TO_USER "
    "GLYPH_USER_TO_SURFACE",
)
MASK_OPERATIONS = _series(0x1500, "VG_{}_MASK", "CLEAR FILL SET UNION INTERSECT SUBTRACT")
DATATYPES = _series(0, "VG_PATH_DATATYPE_{}", "S_8 S_16 S_32 F")
CAP_STYLES = _series(0x1700, "VG_CAP_{}", "BUTT ROUND SQUARE")
JOIN_STYLES = _series(0x1800, "VG_JOIN_{}", "MITER ROUND BEVEL")
FILL_RULES = _series(0x1900, "VG_{}", "EVEN_ODD NON_ZERO")
PAINT_TYPES = _series(0x1B00, "VG_PAINT_TYPE_{}", "COLOR LINEAR_GRADIENT RADIAL_GRADIENT PATTERN")
SPREAD_MODES = _series(0x1C00, "VG_COLOR_RAMP_SPREAD_{}", "PAD REPEAT REFLECT")
TILING_MODES = _series(0x1D00, "VG_TILE_{}", "FILL PAD REPEAT REFLECT")
IMAGE_MODES = _series(0x1F00, "VG_DRAW_IMAGE_{}", "NORMAL MULTIPLY STENCIL")
BLEND_MODES = _series(
    0x2000,
    "VG_BLEND_{}",
    "SRC SRC_OVER DST_OVER SRC_IN DST_IN MULTIPLY SCREEN DARKEN LIGHTEN ADDITIVE",
)
ARC_TYPES = _series(0xF100, "VGU_ARC_{}", "OPEN CHORD PIE")
IMAGE_QUALITIES = {
    1: "VG_IMAGE_QUALITY_NONANTIALIASED",
    2: "VG_IMAGE_QUALITY_FASTER",
    4: "VG_IMAGE_QUALITY_BETTER",
}
_bits("VG_IMAGE_QUALITY_{}", "NONANTIALIASED FASTER BETTER")
_series(0x2100, "VG_{}_QUERY", "IMAGE_FORMAT PATH_DATATYPE")
_series(0x2200, "VG_HARDWARE_{}", "ACCELERATED UNACCELERATED")
_series(0x2300, "VG_{}", "VENDOR RENDERER VERSION EXTENSIONS")
_bits("VG_{}_PATH", "STROKE FILL")
_bits("VG_{}", "ALPHA BLUE GREEN RED")
_bits(
    "VG_PATH_CAPABILITY_{}",
    "APPEND_FROM APPEND_TO MODIFY TRANSFORM_FROM TRANSFORM_TO INTERPOLATE_FROM INTERPOLATE_TO "
    "PATH_LENGTH POINT_ALONG_PATH TANGENT_ALONG_PATH PATH_BOUNDS PATH_TRANSFORMED_BOUNDS",
)

_SEGMENTS = "MOVE LINE HLINE VLINE QUAD CUBIC SQUAD SCUBIC SCCWARC SCWARC LCCWARC LCWARC"
_series(0, "VG_{}", "CLOSE_PATH")
_series(2, "VG_{}_TO", _SEGMENTS, step=2)
_series(2, "VG_{}_TO_ABS", _SEGMENTS, step=2)
_series(3, "VG_{}_TO_REL", _SEGMENTS, step=2)
SEGMENT_COMMANDS = "ZMLHVQCTSAAAA"
"""The SVG command for each segment type, which is the segment's code without its lowest bit."""
SEGMENT_COORDINATES = (0, 2, 2, 1, 1, 4, 6, 2, 4, 5, 5, 5, 5)

IMAGE_FORMATS = (
    _series(
        0,
        "VG_{}",
        "sRGBX_8888 sRGBA_8888 sRGBA_8888_PRE sRGB_565 sRGBA_5551 sRGBA_4444 sL_8 lRGBX_8888 "
        "lRGBA_8888 lRGBA_8888_PRE lL_8 A_8 BW_1 A_1 A_4",
    )
    | _series(64, "VG_s{}", "XRGB_8888 ARGB_8888 ARGB_8888_PRE")
    | _series(68, "VG_sARGB_{}", "1555 4444")
    | _series(71, "VG_l{}", "XRGB_8888 ARGB_8888 ARGB_8888_PRE")
    | _series(128, "VG_s{}", "BGRX_8888 BGRA_8888 BGRA_8888_PRE BGR_565 BGRA_5551 BGRA_4444")
    | _series(135, "VG_l{}", "BGRX_8888 BGRA_8888 BGRA_8888_PRE")
    | _series(192, "VG_s{}", "XBGR_8888 ABGR_8888 ABGR_8888_PRE")
    | _series(196, "VG_sABGR_{}", "1555 4444")
    | _series(199, "VG_l{}", "XBGR_8888 ABGR_8888 ABGR_8888_PRE")
)

# OpenVG's names for the IR's values.
CAPS: dict[Cap, str] = {"butt": "VG_CAP_BUTT", "round": "VG_CAP_ROUND", "square": "VG_CAP_SQUARE"}
JOINS: dict[Join, str] = {
    "miter": "VG_JOIN_MITER",
    "round": "VG_JOIN_ROUND",
    "bevel": "VG_JOIN_BEVEL",
}
RULES: dict[FillRule, str] = {"evenodd": "VG_EVEN_ODD", "nonzero": "VG_NON_ZERO"}
SPREADS: dict[Spread, str] = {
    "pad": "VG_COLOR_RAMP_SPREAD_PAD",
    "repeat": "VG_COLOR_RAMP_SPREAD_REPEAT",
    "reflect": "VG_COLOR_RAMP_SPREAD_REFLECT",
}
BLENDS = dict(
    zip(
        (
            "copy", "normal", "destination-over", "source-in", "destination-in", "multiply", "screen",
            "darken", "lighten", "add",
        ),
        BLEND_MODES.values(),
    )
)  # fmt: skip

LEAST_SCISSOR_RECTS = 32
LEAST_RAMP_STOPS = 32
LEAST_DASH_COUNT = 16
"""What every implementation must allow."""
